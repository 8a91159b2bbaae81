// The few parts of Godot 4.6's C interface for extensions that the add-on uses. They are declared here, so that
// building needs no Godot. Layouts and numbers follow the header that `godot --dump-gdextension-interface` writes.
#pragma once

#include <array>
#include <cstdint>

namespace phasor::godot {

/// Of a Variant.
enum class Type : int32_t {
    integer = 2,
    real = 3,
    string = 4,
    name = 21,
    object = 24,
    dictionary = 27,
    array = 28,
    bytes = 29
};

struct CallError {
    int32_t error = 0, argument = 0, expected = 0;
};

struct ClassInfo {
    uint8_t is_virtual = 0, is_abstract = 0, is_exposed = 1, is_runtime = 0;
    /// An icon, and the callbacks for properties, notifications and references.
    std::array<void*, 12> unused_first{};
    void* (*create)(void* data, uint8_t must_notify) = nullptr;
    void (*free)(void* data, void* instance) = nullptr;
    /// The callbacks for reloading and for virtual methods, and the data.
    std::array<void*, 5> unused_last{};
};

struct MethodInfo {
    static constexpr uint32_t normal_with_any_arguments = 1 | 16;

    const void* name = nullptr;
    const void* data = nullptr;
    void (*call)(void* data, void* instance, const void* const* arguments, int64_t count, void* result,
                 CallError* error) = nullptr;
    void* typed_call = nullptr;
    uint32_t flags = normal_with_any_arguments;
    // The rest describe a result, arguments and their defaults, which such a method need not declare.
    uint8_t has_result = 0;
    void* result_info = nullptr;
    int32_t result_metadata = 0;
    uint32_t argument_count = 0;
    void* argument_infos = nullptr;
    void* argument_metadata = nullptr;
    uint32_t default_count = 0;
    void* defaults = nullptr;
};

struct Initialisation {
    static constexpr int32_t scene_level = 2;

    int32_t least_level;
    void* data;
    void (*start)(void* data, int32_t level);
    void (*stop)(void* data, int32_t level);
};

using AnyFunction = void (*)();
using FindFunction = AnyFunction (*)(const char* name);
using Converter = void (*)(void* to, const void* from);
using Destructor = void (*)(void* value);

// clang-format off
#define PHASOR_GODOT_FUNCTIONS(X) \
    X(void, variant_new_copy, void* to, const void* from) \
    X(void, variant_destroy, void* variant) \
    X(void, variant_construct, Type type, void* variant, const void* const* arguments, int32_t count, CallError* error) \
    X(void, variant_call, void* variant, const void* name, const void* const* arguments, int64_t count, void* result, CallError* error) \
    X(void, variant_set, void* variant, const void* key, const void* value, uint8_t* is_valid) \
    X(Type, variant_get_type, const void* variant) \
    X(Converter, get_variant_from_type_constructor, Type type) \
    X(Converter, get_variant_to_type_constructor, Type type) \
    X(Destructor, variant_get_ptr_destructor, Type type) \
    X(void, string_new_with_utf8_chars, void* string, const char* text) \
    X(int64_t, string_to_utf8_chars, const void* string, char* text, int64_t room) \
    X(void, string_name_new_with_latin1_chars, void* name, const char* text, uint8_t is_static) \
    X(uint8_t*, packed_byte_array_operator_index, void* bytes, int64_t index) \
    X(const uint8_t*, packed_byte_array_operator_index_const, const void* bytes, int64_t index) \
    X(void*, classdb_construct_object2, const void* class_name) \
    X(void, object_set_instance, void* object, const void* class_name, void* instance) \
    X(void, classdb_register_extension_class5, void* library, const void* name, const void* parent, const ClassInfo* info) \
    X(void, classdb_register_extension_class_method, void* library, const void* class_name, const MethodInfo* info) \
    X(void, classdb_unregister_extension_class, void* library, const void* name)
// clang-format on

struct Functions {
#define PHASOR_DECLARE(result, name, ...) result (*name)(__VA_ARGS__) = nullptr;
    PHASOR_GODOT_FUNCTIONS(PHASOR_DECLARE)
#undef PHASOR_DECLARE
};

/// Set once, when Godot loads the library.
inline Functions engine;

} // namespace phasor::godot
