// The C entry points. No exception passes them.
#include "api/arguments.h"
#include "api/optics.h"
#include "effect/depth_of_field.h"
#include "effect/uniform_blur.h"
#include "kernel/builtin.h"
#include "vulkan/executor.h"

#include <cstdio>
#include <optional>

using namespace phasor;
using namespace phasor::api;
using vulkan::Device;

struct phasor_context {
    /// An effect, with its memory and pipelines on the device.
    template <typename Effect>
    struct Loaded {
        explicit Loaded(Device& device) : effect(device.config()), executor(device, effect.plan()) {}
        Effect effect;
        vulkan::Executor executor;
    };

    phasor_context(const phasor_config& config, Device::Purpose purpose) : device(config, purpose) {
        if (device.has(PHASOR_FEATURE_DOF))
            dof.emplace(device);
        if (device.has(PHASOR_FEATURE_BLUR))
            blur.emplace(device);
    }

    template <typename Effect, typename Settings>
    void record(Loaded<Effect>& loaded, const phasor_frame& frame, const Settings& settings) {
        const phasor_config& config = device.config();
        validate(frame, config);
        require(frame.number >= frame_number, "phasor_frame::number is lower than that of the last record");
        const uint32_t view = frame.number == frame_number ? views_recorded : 0;
        require(view < config.views_per_frame,
                "too many records have this phasor_frame::number; count it up each frame, or raise views_per_frame");
        const std::optional<kernel::Kernel> given = read_kernel(settings.kernel);
        if (given && given != checked_kernel) {
            const std::string fault = kernel::find_fault(*given);
            require(fault.empty(), ("kernel " + fault).c_str());
            checked_kernel = *given;
        }
        const uint32_t slot = uint32_t(frame.number % config.frames_in_flight) * config.views_per_frame + view;
        const phasor_report report = loaded.executor.record(frame, slot, loaded.effect.frame(frame, settings, given));
        frame_number = frame.number;
        views_recorded = view + 1;
        if (frame.report)
            write_struct(frame.report, frame.report->struct_size, report);
    }

    Device device;
    std::optional<Loaded<effect::DepthOfField>> dof;
    std::optional<Loaded<effect::UniformBlur>> blur;
    kernel::Kernel checked_kernel;
    uint64_t frame_number = 0;
    uint32_t views_recorded = 0;
};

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
    const phasor_config config = read_struct(given, "phasor_config");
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
        *bytes = phasor_context(read_config(config), Device::Purpose::measure).device.memory_bytes();
    });
}

phasor_result phasor_create(const phasor_config* config, phasor_context** context) {
    return guarded([&] {
        require(context, "context is null");
        *context = new phasor_context(read_config(config), Device::Purpose::use);
    });
}

void phasor_destroy(phasor_context* context) {
    delete context;
}

phasor_result phasor_record_blur(phasor_context* context, const phasor_frame* frame, const phasor_blur* blur) {
    return guarded([&] {
        require(context, "context is null");
        if (!context->blur)
            throw Error(PHASOR_ERROR_INVALID_ARGUMENT, "the context was created without PHASOR_FEATURE_BLUR");
        const phasor_blur settings = read_struct(blur, "phasor_blur");
        validate(settings);
        context->record(*context->blur, read_struct(frame, "phasor_frame"), settings);
    });
}

phasor_result phasor_record_dof(phasor_context* context, const phasor_frame* frame, const phasor_dof* dof) {
    return guarded([&] {
        require(context, "context is null");
        if (!context->dof)
            throw Error(PHASOR_ERROR_INVALID_ARGUMENT, "the context was created without PHASOR_FEATURE_DOF");
        const phasor_dof settings = read_struct(dof, "phasor_dof");
        validate(settings, context->device.config());
        const phasor_frame images = read_struct(frame, "phasor_frame");
        validate_depths(images, settings, context->device.config());
        context->record(*context->dof, images, settings);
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
