#include "backends/godot/extension/variant.h"

#include <phasor/errors.hpp>

#include <cstring>

namespace phasor::godot {

Variant::Variant(const char* text) {
    Bare string(Type::string);
    engine.string_new_with_utf8_chars(string.storage.data(), text);
    engine.get_variant_from_type_constructor(Type::string)(this, string.storage.data());
}

Variant Variant::empty(Type type) {
    Variant made;
    CallError error;
    engine.variant_construct(type, &made, nullptr, 0, &error);
    return made;
}

Variant Variant::of_bytes(const void* data, size_t count) {
    Variant zeros = empty(Type::bytes);
    zeros.call("resize", count);
    Bare bytes(Type::bytes);
    engine.get_variant_to_type_constructor(Type::bytes)(bytes.storage.data(), &zeros);
    if (uint8_t* first = count > 0 ? engine.packed_byte_array_operator_index(bytes.storage.data(), 0) : nullptr)
        std::memcpy(first, data, count);
    Variant made;
    engine.get_variant_from_type_constructor(Type::bytes)(&made, bytes.storage.data());
    return made;
}

Variant Variant::of_object(void* object) {
    Variant made;
    engine.get_variant_from_type_constructor(Type::object)(&made, &object);
    return made;
}

Variant Variant::dictionary(std::initializer_list<std::pair<const char*, Variant>> entries) {
    Variant made = empty(Type::dictionary);
    for (const auto& [name, value] : entries) {
        const Variant key(name);
        uint8_t is_valid = 0;
        engine.variant_set(&made, &key, &value, &is_valid);
    }
    return made;
}

Variant Variant::call(const char* method, const Variant& argument) {
    Variant result;
    CallError error;
    const void* arguments[] = {&argument};
    engine.variant_call(this, Name(method), arguments, 1, &result, &error);
    return result;
}

void Variant::expect(Type type) const {
    require(engine.variant_get_type(this) == type, "an argument of PhasorCore has the wrong type");
}

double Variant::number() const {
    if (engine.variant_get_type(this) != Type::integer)
        expect(Type::real);
    double value = 0;
    engine.get_variant_to_type_constructor(Type::real)(&value, this);
    return value;
}

uint32_t Variant::count() const {
    const double value = number();
    require(value >= 0 && value <= UINT32_MAX, "an argument of PhasorCore is out of range");
    return uint32_t(value);
}

std::string Variant::text() const {
    expect(Type::string);
    Bare string(Type::string);
    engine.get_variant_to_type_constructor(Type::string)(string.storage.data(), this);
    std::string text(size_t(engine.string_to_utf8_chars(string.storage.data(), nullptr, 0)), '\0');
    engine.string_to_utf8_chars(string.storage.data(), text.data(), int64_t(text.size()));
    return text;
}

size_t Variant::byte_count() const {
    expect(Type::bytes);
    Variant bytes = *this;
    Variant size;
    CallError error;
    engine.variant_call(&bytes, Name("size"), nullptr, 0, &size, &error);
    return size.count();
}

void Variant::read_bytes(std::span<std::byte> into) const {
    Bare bytes(Type::bytes);
    engine.get_variant_to_type_constructor(Type::bytes)(bytes.storage.data(), this);
    if (!into.empty())
        std::memcpy(into.data(), engine.packed_byte_array_operator_index_const(bytes.storage.data(), 0), into.size());
}

} // namespace phasor::godot
