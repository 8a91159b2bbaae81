#include "effect/uniform_blur.h"

#include "kernel/builtin.h"
#include "library_shaders.h"

#include <algorithm>

namespace phasor::effect {
namespace {

using namespace gpu;

/// Enough for any kernel whose half-level radius is 1 or more, at the largest radius.
constexpr size_t max_taps = kernel::max_components * (size_t(kernel::domain) * PHASOR_MAX_BLUR_RADIUS + 2);

VkExtent2D reduced(VkExtent2D extent, int reduction) {
    const VkExtent2D inner = divide_up(extent, uint32_t(reduction));
    return {inner.width + 2 * BLUR_MARGIN, inner.height + 2 * BLUR_MARGIN};
}

/// The fast mode leaves the radius 8 texels or more, and more for a rim steeper than the published discs'. It first
/// halves the image at 6.5; with fewer, a frame of small highlights falls under 45 dB against exact mode. Once the
/// image is a quarter as wide, resampling is most of the cost, so there it leaves twice as many.
int reduction_for(const kernel::Shape& shape, float radius) {
    constexpr double texels = 8;
    constexpr double fewest_texels = 6.5;
    const double coarsest = radius / std::max(texels, 0.8 * shape.steepness);
    const int least = coarsest >= 2 * fewest_texels / texels ? 2 : 1;
    return std::max({least, std::min(int(coarsest), 4), int(coarsest / 2)});
}

/// The fast mode's channels come from a table that is the same across as down.
bool runs_exactly(const phasor_blur& blur) {
    return blur.exact != VK_FALSE || blur.pixel_aspect != 1;
}

size_t add_resampling(Plan& plan, std::span<const uint32_t> code, int from, int to) {
    return plan.add({.code = code, .reads = {{from, SIGNAL}}, .writes = {{to, SUM}}});
}

} // namespace

UniformBlur::Convolution::Convolution(Plan& plan, int signal, int result)
    : channels(plan, {.signal = signal, .sum = SUM, .result = result}),
      direct(plan.add(
          {.code = shaders::one_pass_comp, .reads = {{signal, SIGNAL}, DIRECT_TAPS}, .writes = {{result, SUM}}})) {}

UniformBlur::UniformBlur(const phasor_config& config)
    : taps_{Coefficients(max_taps)}, at_full_size_(plan_, COLOUR, OUTPUT), at_reduced_size_(plan_, SIGNAL, SUM),
      reduce_height_(add_resampling(plan_, shaders::reduce_comp, COLOUR, REAL)),
      reduce_width_(add_resampling(plan_, shaders::reduce_comp, REAL, SIGNAL)),
      enlarge_width_(add_resampling(plan_, shaders::enlarge_comp, SUM, REAL)),
      enlarge_height_(add_resampling(plan_, shaders::enlarge_comp, REAL, OUTPUT)) {
    const VkExtent2D half = reduced(config.max_extent, 2);
    const VkExtent2D full{std::max(config.max_extent.width, half.width),
                          std::max(config.max_extent.height, half.height)};
    plan_.resources = {
        taps_.coefficients.resource(),
        {.id = REGIONS, .kind = Resource::Kind::buffer, .bytes = sizeof(Region), .update = Resource::Update::always},
        {.id = DIRECT_TAPS,
         .kind = Resource::Kind::constants,
         .bytes = sizeof(DirectTaps),
         .update = Resource::Update::when_changed},
        float_image(SIGNAL, half),
        float_image(REAL, full),
        float_image(IMAGINARY, full),
        float_image(SUM, full),
        float_image(OTHER_SUM, full)};
}

UniformBlur::Taps UniformBlur::make_taps(const phasor_blur& blur, const kernel::Kernel& kernel) {
    Taps taps{Coefficients(max_taps), kernel, blur.radius, blur.pixel_aspect, runs_exactly(blur)};
    const double across = double(blur.radius) / blur.pixel_aspect;
    const kernel::Shape shape = kernel::measure_shape(kernel);
    taps.reduction = taps.exact ? 1 : reduction_for(shape, blur.radius);
    if (!taps.exact && blur.radius < float(DIRECT_REACH * taps.reduction)) {
        const std::vector channels =
            kernel::eigen_channels(kernel, blur.radius, kernel::invisible_tail, taps.reduction);
        if (!channels.empty() && channels[0].horizontal.size() <= DIRECT_REACH + 1) {
            taps.direct = tabulate_directly(channels);
            taps.channels.reach = int(channels[0].horizontal.size()) - 1;
            return taps;
        }
    }
    taps.coefficients.require_room(
        kernel.components.size(), kernel::whole_reach(kernel) * std::max<double>(across, blur.radius) / taps.reduction);
    taps.channels = taps.coefficients.add(
        taps.exact ? kernel::component_channels(kernel, across, blur.radius)
                   : kernel::eigen_channels(kernel, blur.radius, kernel::invisible_tail, taps.reduction));
    return taps;
}

void UniformBlur::convolve(Frame& frame, const Convolution& steps, Region region, ivec2 result_origin,
                           uint64_t fetches_per_band) const {
    const VkExtent2D size{uint32_t(region.size.x), uint32_t(region.size.y)};
    if (taps_.direct) {
        frame.uploads.push_back(upload(DIRECT_TAPS, *taps_.direct));
        frame.passes.push_back({"direct", steps.direct, over(divide_up(size, OUTPUTS)),
                                push(DirectPass{region, result_origin, taps_.channels.reach})});
        return;
    }
    frame.uploads.insert(frame.uploads.end(), {taps_.coefficients.upload(), upload(REGIONS, region_)});
    steps.channels.add_to(frame, taps_.channels,
                          {.rows = over({divide_up(size.width, OUTPUTS), size.height}),
                           .columns = over({size.width, divide_up(size.height, OUTPUTS)}),
                           .signal_origin = region.origin,
                           .result_origin = result_origin,
                           .texels = uint64_t{size.width} * size.height,
                           .fetches_per_band = fetches_per_band});
}

Frame UniformBlur::frame(const phasor_frame& target, const phasor_blur& blur,
                         const std::optional<kernel::Kernel>& named) {
    const kernel::Kernel kernel = named ? *named : kernel::builtin(kernel::blur_default);
    if (kernel != taps_.kernel || blur.radius != taps_.radius || blur.pixel_aspect != taps_.pixel_aspect ||
        runs_exactly(blur) != taps_.exact)
        taps_ = make_taps(blur, kernel);
    const VkRect2D viewport = target.viewport;
    const VkExtent2D full = viewport.extent;
    const VkExtent2D size = taps_.reduction == 1 ? full : reduced(full, taps_.reduction);
    const Region callers{{viewport.offset.x, viewport.offset.y}, to_ivec2(full)};
    region_ = {{}, to_ivec2(size)};
    Frame frame;
    if (taps_.reduction == 1) {
        convolve(frame, at_full_size_, callers, output_origin(target), target.fetches_per_part);
        return frame;
    }

    const Region squat{{}, to_ivec2({full.width, size.height})};
    constexpr ivec2 across{1, 0};
    constexpr ivec2 down{0, 1};
    const auto resample = [&](const char* name, size_t step, Region from, Region to, ivec2 axis,
                              VkExtent2D invocations) {
        frame.passes.push_back({name, step, over(invocations), push(ResamplingPass{from, to, axis, taps_.reduction})});
    };
    resample("reduce", reduce_height_, callers, squat, down, {full.width, divide_up(size.height, RESAMPLED)});
    resample("reduce", reduce_width_, squat, region_, across, {divide_up(size.width, RESAMPLED), size.height});
    convolve(frame, at_reduced_size_, region_, {}, target.fetches_per_part);
    // A span needs four texels, so there are three fewer spans than texels.
    resample("enlarge", enlarge_width_, region_, squat, across, {size.width - 3, size.height});
    resample("enlarge", enlarge_height_, squat, {output_origin(target), callers.size}, down,
             {full.width, size.height - 3});
    return frame;
}

} // namespace phasor::effect
