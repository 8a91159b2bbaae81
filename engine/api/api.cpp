// The C entry points. No exception passes them.
#include "api/arguments.h"
#include "api/context.h"
#include "api/optics.h"
#include "kernel/builtin.h"

#include <cstdio>

using namespace phasor;
using namespace phasor::api;
using vulkan::Device;

namespace {

thread_local char last_error[256];

template <typename Body>
phasor_result guarded(Body body) noexcept {
    const auto fail = [](phasor_result result, const char* message) {
        std::snprintf(last_error, sizeof last_error, "%s", message);
        return result;
    };
    try {
        body();
        return PHASOR_OK;
    } catch (const Error& error) {
        return fail(error.result, error.what());
    } catch (const std::bad_alloc&) {
        return fail(PHASOR_ERROR_OUT_OF_MEMORY, "the host has too little memory");
    } catch (...) {
        return fail(PHASOR_ERROR_INVALID_ARGUMENT, "a callback threw an exception");
    }
}

template <typename T>
void set_defaults(T* into, uint32_t size) noexcept {
    if (!into)
        return;
    std::memset(into, 0, size);
    guarded([&] { write_struct(into, size, defaults<T>()); });
}

phasor_config read_config(const phasor_config* given) {
    phasor_config config = read_struct(given, "phasor_config");
    // An initialiser that was written before a field existed leaves it at zero.
    if (number_in(config.depth_samples) == 0)
        config.depth_samples = VK_SAMPLE_COUNT_1_BIT;
    validate(config);
    return config;
}

} // namespace

const char* phasor_last_error() {
    return last_error;
}

#define PHASOR_DEFINE_DEFAULTS(name)                                                                                   \
    void phasor_##name##_defaults(phasor_##name* name, uint32_t struct_size) {                                         \
        set_defaults(name, struct_size);                                                                               \
    }
PHASOR_DEFINE_DEFAULTS(kernel)
PHASOR_DEFINE_DEFAULTS(config)
PHASOR_DEFINE_DEFAULTS(report)
PHASOR_DEFINE_DEFAULTS(frame)
PHASOR_DEFINE_DEFAULTS(blur)
PHASOR_DEFINE_DEFAULTS(dof)
PHASOR_DEFINE_DEFAULTS(lens)

phasor_result phasor_kernel_builtin(phasor_family family, uint32_t component_count, phasor_kernel* kernel) {
    return guarded([&] {
        const uint32_t size = read_struct(kernel, "phasor_kernel").struct_size;
        const auto found = phasor::kernel::builtin(phasor::kernel::Family(family), component_count);
        if (!found)
            throw Error(PHASOR_ERROR_INVALID_ARGUMENT,
                        "that family has no kernel of " + std::to_string(component_count) + " components");
        write_struct(kernel, size, to_public(*found));
    });
}

phasor_result phasor_query_memory(const phasor_config* config, VkDeviceSize* bytes) {
    return guarded([&] {
        require(bytes, "bytes is null");
        *bytes = phasor_context(read_config(config), Device::Purpose::measure).memory_bytes();
    });
}

phasor_result phasor_create(const phasor_config* config, phasor_context** context) {
    return guarded([&] {
        require(context, "context is null");
        *context = new phasor_context(read_config(config), Device::Purpose::use);
    });
}

phasor_result phasor_resize(phasor_context* context, VkExtent2D max_extent) {
    return guarded([&] {
        require(context, "context is null");
        context->resize(max_extent);
    });
}

void phasor_destroy(phasor_context* context) {
    delete context;
}

phasor_result phasor_record_blur(phasor_context* context, const phasor_frame* frame, const phasor_blur* blur) {
    return guarded([&] {
        require(context, "context is null");
        require(context->config().features & PHASOR_FEATURE_BLUR,
                "the context was created without PHASOR_FEATURE_BLUR");
        phasor_blur settings = read_struct(blur, "phasor_blur");
        if (settings.pixel_aspect == 0) // As for depth_samples.
            settings.pixel_aspect = 1;
        validate(settings);
        context->record(read_struct(frame, "phasor_frame"), settings);
    });
}

phasor_result phasor_record_dof(phasor_context* context, const phasor_frame* frame, const phasor_dof* dof) {
    return guarded([&] {
        require(context, "context is null");
        require(context->config().features & PHASOR_FEATURE_DOF, "the context was created without PHASOR_FEATURE_DOF");
        const phasor_dof settings = read_struct(dof, "phasor_dof");
        validate(settings, context->config());
        const phasor_frame images = read_struct(frame, "phasor_frame");
        validate_depths(images, settings, context->config());
        context->record(images, settings);
    });
}

phasor_result phasor_dof_set_projection(phasor_dof* dof, const float projection[16], float clear_depth) {
    return guarded([&] {
        phasor_dof settings = read_struct(dof, "phasor_dof");
        set_projection(settings, projection, clear_depth);
        write_struct(dof, settings.struct_size, settings);
    });
}

phasor_result phasor_dof_set_lens(phasor_dof* dof, const phasor_lens* lens, uint32_t viewport_width) {
    return guarded([&] {
        phasor_dof settings = read_struct(dof, "phasor_dof");
        set_lens(settings, read_struct(lens, "phasor_lens"), viewport_width);
        write_struct(dof, settings.struct_size, settings);
    });
}
