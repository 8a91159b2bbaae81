#include "core/effect/uniform_blur.h"

#include "core/kernel/builtin.h"

#include <algorithm>

namespace phasor::effect {
namespace {

using namespace gpu;

/// Enough for any kernel whose half-level radius is 1 or more, at the largest radius.
constexpr size_t max_taps = kernel::max_components * (size_t(kernel::domain) * PHASOR_MAX_BLUR_RADIUS + 2);

Extent reduced(Extent extent, int reduction) {
    const Extent inner = divide_up(extent, uint32_t(reduction));
    return {inner.width + 2 * BLUR_MARGIN, inner.height + 2 * BLUR_MARGIN};
}

/// The fast mode leaves the radius this many texels or more, and more for a rim steeper than the published discs'.
constexpr double usual_texels = 8;
/// It first halves the image with fewer, and before that its height alone. Any sooner, and a frame of small highlights
/// falls under 45 dB against exact mode.
constexpr double texels_when_first_halved = 6.5;
constexpr double rows_when_first_halved = 5.5;

/// The reduction that would leave the usual texels.
double coarsest_for(const kernel::Shape& shape, float radius) {
    return radius / std::max(usual_texels, 0.8 * shape.steepness);
}

/// Once the image is a quarter as wide, resampling is most of the cost, so there it leaves twice as many texels.
int reduction_for(double coarsest) {
    const int least = coarsest >= 2 * texels_when_first_halved / usual_texels ? 2 : 1;
    return std::max({least, std::min(int(coarsest), 4), int(coarsest / 2)});
}

/// The fast mode's channels come from a table that is the same across as down.
bool runs_exactly(const phasor_blur& blur) {
    return blur.exact != 0 || blur.pixel_aspect != 1;
}

/// Of the image that the convolution works on.
Extent working_size(Extent full, int reduction) {
    return reduction == 1 ? full : reduced(full, reduction);
}

} // namespace

UniformBlur::UniformBlur(const phasor_setup& setup) : setup_(setup), taps_{Coefficients(max_taps)} {}

std::vector<Resource> UniformBlur::resources() const {
    const Extent half = reduced(setup_.max_extent, 2);
    const Extent full{std::max(setup_.max_extent.width, half.width), std::max(setup_.max_extent.height, half.height)};
    return {taps_.coefficients.resource(),
            {.id = REGION, .kind = PHASOR_RESOURCE_BUFFER, .bytes = sizeof(Region), .update = PHASOR_UPDATE_ALWAYS},
            {.id = DIRECT_TAPS,
             .kind = PHASOR_RESOURCE_CONSTANTS,
             .bytes = sizeof(DirectTaps),
             .update = PHASOR_UPDATE_WHEN_CHANGED},
            float_image(SIGNAL, half),
            float_image(REAL, full),
            float_image(IMAGINARY, full),
            float_image(SUM, full),
            float_image(OTHER_SUM, full)};
}

UniformBlur::Taps UniformBlur::make_taps(const phasor_blur& blur, const kernel::Kernel& kernel) {
    Taps taps{Coefficients(max_taps), kernel, blur.radius, blur.pixel_aspect, runs_exactly(blur)};
    const double across = double(blur.radius) / blur.pixel_aspect;
    const double coarsest = coarsest_for(kernel::measure_shape(kernel), blur.radius);
    Course& course = taps.course;
    course.reduction = taps.exact ? 1 : reduction_for(coarsest);
    if (!taps.exact && blur.radius < float(DIRECT_REACH * course.reduction)) {
        const std::vector channels =
            kernel::eigen_channels(kernel, blur.radius, kernel::invisible_tail, course.reduction);
        if (!channels.empty() && channels[0].horizontal.size() <= DIRECT_REACH + 1) {
            course.is_direct = true;
            course.halves_height = course.reduction == 1 && coarsest >= 2 * rows_when_first_halved / usual_texels;
            const int row_step = course.halves_height ? 2 : 1;
            taps.direct = tabulate_directly(channels, row_step);
            course.channels.reach = (int(channels[0].horizontal.size()) - 1) / row_step;
            course.reduction *= row_step;
            return taps;
        }
    }
    taps.coefficients.require_room(kernel.components.size(), kernel::whole_reach(kernel) *
                                                                 std::max<double>(across, blur.radius) /
                                                                 course.reduction);
    course.channels = taps.coefficients.add(
        taps.exact ? kernel::component_channels(kernel, across, blur.radius)
                   : kernel::eigen_channels(kernel, blur.radius, kernel::invisible_tail, course.reduction));
    return taps;
}

PassList UniformBlur::passes_for(const Course& course, const phasor_target& target) const {
    const Extent full = target.viewport.extent;
    const Extent size = working_size(full, course.reduction);
    const Region callers{to_origin(target.viewport.offset), to_ivec2(full)};
    const Region output{output_origin(setup_, target), callers.size};
    const Region squat{{}, to_ivec2({full.width, size.height})};
    const Region small{{}, to_ivec2(size)};
    PassList frame;
    const auto add = [&](const char* shader, int from, int to, Extent invocations, const auto& constants) {
        frame.add({shader, over(invocations), {}, ordered, {{{SIGNAL, from}, {SUM, to}}}, push(constants)});
    };
    const auto convolve = [&](const Convolution& place) {
        if (course.is_direct)
            add("direct", place.signal, place.result, divide_up(place.size(), OUTPUTS),
                DirectPass{place.region, place.result_origin, course.channels.reach});
        else
            add_complex_passes(frame, course.channels, place);
    };
    if (course.reduction == 1) {
        convolve({COLOUR, OUTPUT, callers, output.origin, target.fetches_per_part});
        return frame;
    }

    constexpr ivec2 across{1, 0};
    constexpr ivec2 down{0, 1};
    // To enlarge, a span needs four texels, so there are three fewer spans than texels.
    const Extent spans{size.width - 3, size.height - 3};
    add("reduce", COLOUR, course.halves_height ? IMAGINARY : REAL, {full.width, divide_up(size.height, RESAMPLED)},
        ResamplingPass{callers, squat, down, course.reduction});
    if (course.halves_height) {
        convolve({IMAGINARY, REAL, squat});
    } else {
        add("reduce", REAL, SIGNAL, {divide_up(size.width, RESAMPLED), size.height},
            ResamplingPass{squat, small, across, course.reduction});
        convolve({SIGNAL, SUM, small, {}, target.fetches_per_part});
        add("enlarge", SUM, REAL, {spans.width, size.height}, ResamplingPass{small, squat, across, course.reduction});
    }
    add("enlarge", REAL, OUTPUT, {full.width, spans.height}, ResamplingPass{squat, output, down, course.reduction});
    return frame;
}

// With three channels, the sum takes both its turns before the last.
std::vector<PassList> UniformBlur::specimens() const {
    const phasor_target target{.viewport = {{}, setup_.max_extent}};
    std::vector frames{passes_for({.reduction = 2, .is_direct = true, .halves_height = true}, target)};
    for (const int reduction : {1, 2})
        for (const bool is_direct : {false, true})
            frames.push_back(passes_for({reduction, is_direct, false, {.count = 3}}, target));
    return frames;
}

PassList UniformBlur::frame(const phasor_target& target, const phasor_blur& blur,
                            const std::optional<kernel::Kernel>& named) {
    const kernel::Kernel kernel = named ? *named : kernel::builtin(kernel::blur_default);
    if (kernel != taps_.kernel || blur.radius != taps_.radius || blur.pixel_aspect != taps_.pixel_aspect ||
        runs_exactly(blur) != taps_.exact)
        taps_ = make_taps(blur, kernel);
    region_ = {{}, to_ivec2(working_size(target.viewport.extent, taps_.course.reduction))};
    PassList frame = passes_for(taps_.course, target);
    if (taps_.course.is_direct)
        frame.uploads = {upload(DIRECT_TAPS, taps_.direct)};
    else
        frame.uploads = {taps_.coefficients.upload(), upload(REGION, region_)};
    return frame;
}

} // namespace phasor::effect
