// Gives Godot the class PhasorCore. Any of its methods that fails returns a String, which says why.
#include "backends/godot/extension/core.h"

namespace phasor::godot {
namespace {

constexpr const char* class_name = "PhasorCore";
constexpr const char* parent_name = "Object";

void* create_core(void*, uint8_t must_notify) {
    void* object = engine.classdb_construct_object2(Name(parent_name));
    engine.object_set_instance(object, Name(class_name), new (std::nothrow) Core);
    constexpr int postinitialize = 0;
    if (must_notify != 0)
        Variant::of_object(object).call("notification", postinitialize);
    return object;
}

void free_core(void*, void* instance) {
    delete static_cast<Core*>(instance);
}

void call_method(void* data, void* instance, const void* const* arguments, int64_t count, void* result,
                 CallError* error) {
    *error = {};
    const phasor_result outcome = guarded([&] {
        const Method& method = *static_cast<const Method*>(data);
        auto* core = static_cast<Core*>(instance);
        if (!core || !core->settings)
            throw std::bad_alloc();
        require(size_t(count) == method.argument_count, "a method of PhasorCore has the wrong count of arguments");
        method.run(*core, {reinterpret_cast<const Variant* const*>(arguments), size_t(count)}).copy_to(result);
    });
    if (outcome != PHASOR_OK)
        Variant(phasor_last_error()).copy_to(result);
}

void start(void* library, int32_t level) {
    if (level != Initialisation::scene_level)
        return;
    const ClassInfo info{.create = create_core, .free = free_core};
    engine.classdb_register_extension_class5(library, Name(class_name), Name(parent_name), &info);
    for (const Method& method : core_methods()) {
        const Name name(method.name);
        const MethodInfo method_info{.name = name, .data = &method, .call = call_method};
        engine.classdb_register_extension_class_method(library, Name(class_name), &method_info);
    }
}

void stop(void* library, int32_t level) {
    if (level == Initialisation::scene_level)
        engine.classdb_unregister_extension_class(library, Name(class_name));
}

} // namespace

#ifdef _WIN32
#define PHASOR_EXPORTED __declspec(dllexport)
#else
#define PHASOR_EXPORTED __attribute__((visibility("default")))
#endif

/// Fails if Godot lacks a function, and Godot then says which.
extern "C" PHASOR_EXPORTED uint8_t phasor_godot_init(FindFunction find, void* library, Initialisation* initialisation) {
    bool has_all = true;
#define PHASOR_FIND(result, name, ...)                                                                                 \
    engine.name = reinterpret_cast<decltype(engine.name)>(find(#name));                                                \
    has_all = has_all && engine.name != nullptr;
    PHASOR_GODOT_FUNCTIONS(PHASOR_FIND)
    *initialisation = {Initialisation::scene_level, library, start, stop};
    return has_all;
}

} // namespace phasor::godot
