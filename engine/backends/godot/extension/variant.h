// Godot's values, as far as the core's data needs them.
#pragma once

#include "backends/godot/extension/interface.h"

#include <concepts>
#include <span>
#include <string>
#include <vector>

namespace phasor::godot {

/// A String, a StringName or a PackedByteArray outside a Variant. Whoever makes one constructs it in `storage`.
struct Bare {
    explicit Bare(Type of) : type(of) {}
    Bare(const Bare&) = delete;
    Bare& operator=(const Bare&) = delete;
    ~Bare() { engine.variant_get_ptr_destructor(type)(storage.data()); }

    Type type;
    std::array<void*, 2> storage{};
};

struct Name : Bare {
    explicit Name(const char* text) : Bare(Type::name) {
        engine.string_name_new_with_latin1_chars(storage.data(), text, false);
    }
    operator const void*() const { return storage.data(); }
};

class Variant {
public:
    Variant() = default;
    Variant(const Variant& other) { other.copy_to(this); }
    Variant& operator=(const Variant&) = delete;
    ~Variant() { engine.variant_destroy(this); }

    template <std::integral T>
    Variant(T whole) {
        const auto wide = int64_t(whole);
        engine.get_variant_from_type_constructor(Type::integer)(this, &wide);
    }
    Variant(double real) { engine.get_variant_from_type_constructor(Type::real)(this, &real); }
    Variant(const char* text);
    static Variant of_bytes(const void* data, size_t count);
    static Variant of_object(void* object);
    static Variant empty(Type type);
    static Variant dictionary(std::initializer_list<std::pair<const char*, Variant>> entries);

    /// An Array with what `convert` makes of each item.
    template <typename Item, typename Convert>
    static Variant list(std::span<const Item> items, Convert convert) {
        Variant array = empty(Type::array);
        for (const Item& item : items)
            array.call("append", convert(item));
        return array;
    }

    Variant call(const char* method, const Variant& argument);
    /// `place` holds no value, or nil.
    void copy_to(void* place) const { engine.variant_new_copy(place, this); }

    // Each of these throws if the value is of another type.
    double number() const;
    uint32_t count() const;
    std::string text() const;
    /// The contents of a PackedByteArray.
    template <typename T>
    std::vector<T> numbers() const {
        std::vector<T> all(byte_count() / sizeof(T));
        read_bytes(std::as_writable_bytes(std::span(all)));
        return all;
    }

private:
    void expect(Type type) const;
    size_t byte_count() const;
    void read_bytes(std::span<std::byte> into) const;

    /// Zeros are nil. Godot takes three of these words, or all five in a build with double precision.
    [[maybe_unused]] std::array<uint64_t, 5> words_{};
};

} // namespace phasor::godot
