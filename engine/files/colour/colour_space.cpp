#include "base/image/colour_space.h"

#include "base/handle.h"

#include <lcms2.h>

#include <algorithm>
#include <stdexcept>

namespace phasor::io {
namespace {

/// Each 8-bit code falls on a knot.
constexpr int curve_steps = 255 * 16;
/// Profiles round their primaries by less than this.
constexpr float same_chromaticity = 1e-3f;

using Profile = Handle<void, cmsCloseProfile>;
using Transform = Handle<void, cmsDeleteTransform>;
using ToneCurve = Handle<cmsToneCurve, cmsFreeToneCurve>;
using Colour = std::array<float, 3>;

template <typename T>
T* checked(T* made) {
    if (!made)
        throw std::runtime_error("describes no usable colours");
    return made;
}

bool are_alike(const Chromaticities& one, const Chromaticities& other) {
    return std::ranges::equal(one, other, [](float a, float b) { return std::abs(a - b) < same_chromaticity; });
}

/// OpenEXR's mark for XYZ. Its white only makes the matrix the identity, and says nothing of the scene's light.
constexpr Chromaticities xyz_primaries{1, 0, 0, 1, 0, 0, 1.0f / 3, 1.0f / 3};

/// Primaries with the white that their pictures have, and the numbers that a file stores for that white.
struct Balance {
    Chromaticities primaries;
    Colour white{1, 1, 1};
};

Balance balance_of(const Chromaticities& primaries) {
    if (!are_alike(primaries, xyz_primaries))
        return {primaries};
    const float x = srgb_primaries[6];
    const float y = srgb_primaries[7];
    return {{1, 0, 0, 1, 0, 0, x, y}, {x / y, 1, (1 - x - y) / y}};
}

Profile open_profile(const std::string& bytes) {
    return Profile(checked(cmsOpenProfileFromMem(bytes.data(), cmsUInt32Number(bytes.size()))));
}

Profile make_profile(const Chromaticities& xy, const std::array<cmsToneCurve*, 3>& curves) {
    const cmsCIExyY white{xy[6], xy[7], 1};
    const cmsCIExyYTRIPLE primaries{{xy[0], xy[1], 1}, {xy[2], xy[3], 1}, {xy[4], xy[5], 1}};
    const bool sane = std::ranges::all_of(xy, [](float v) { return std::abs(v) < 10; }) && white.y > 0;
    return Profile(checked(sane ? cmsCreateRGBProfile(&white, &primaries, curves.data()) : nullptr));
}

Profile linear_profile(const Chromaticities& primaries) {
    const ToneCurve straight(checked(cmsBuildGamma(nullptr, 1)));
    return make_profile(primaries, {straight.get(), straight.get(), straight.get()});
}

Transform join(const Profile& from, const Profile& to) {
    return Transform(
        checked(cmsCreateTransform(from.get(), TYPE_RGB_FLT, to.get(), TYPE_RGB_FLT, INTENT_RELATIVE_COLORIMETRIC, 0)));
}

Colour run(const Transform& transform, Colour colour) {
    cmsDoTransform(transform.get(), colour.data(), colour.data(), 1);
    return colour;
}

/// A profile gives them as seen under D50. They are adapted to D65, which gives the familiar numbers for most spaces.
Chromaticities primaries_of(const Profile& profile) {
    Chromaticities xy = srgb_primaries;
    const cmsCIExyY daylight{xy[6], xy[7], 1};
    cmsCIEXYZ white{};
    cmsxyY2XYZ(&white, &daylight);
    size_t at = 0;
    for (const cmsTagSignature tag : {cmsSigRedColorantTag, cmsSigGreenColorantTag, cmsSigBlueColorantTag}) {
        cmsCIEXYZ adapted{};
        cmsAdaptToIlluminant(&adapted, cmsD50_XYZ(), &white,
                             static_cast<const cmsCIEXYZ*>(checked(cmsReadTag(profile.get(), tag))));
        xy[at++] = float(adapted.X / (adapted.X + adapted.Y + adapted.Z));
        xy[at++] = float(adapted.Y / (adapted.X + adapted.Y + adapted.Z));
    }
    return xy;
}

// ITU-R BT.2100, scaled so that the reference white of BT.2408 is 1.
float from_pq(float v) {
    const float root = std::pow(v, 1 / 78.84375f);
    return std::pow(std::max(root - 0.8359375f, 0.0f) / (18.8515625f - 18.6875f * root), 1 / 0.15930176f) * 10000 / 203;
}

float from_hlg(float v) {
    constexpr float at_white = 0.26496256f;
    return (v <= 0.5f ? v * v / 3 : (std::exp((v - 0.55991073f) / 0.17883277f) + 0.28466892f) / 12) / at_white;
}

float from_rec_709(float v) {
    return v < 0.081f ? v / 4.5f : std::pow((v + 0.099f) / 1.099f, 1 / 0.45f);
}

std::function<float(float)> power(float exponent) {
    return [exponent](float v) { return std::pow(v, exponent); };
}

} // namespace

ColourSpace::ColourSpace(const Chromaticities& primaries, const std::function<float(float)>& curve)
    : primaries_(primaries) {
    linear_profile(primaries); // Refuses primaries that span no space.
    tabulate([&](size_t, float stored) { return curve(stored); });
}

ColourSpace ColourSpace::linear(const Chromaticities& primaries) {
    return {primaries, [](float v) { return v; }};
}

ColourSpace ColourSpace::adobe_rgb() {
    return {{0.64f, 0.33f, 0.21f, 0.71f, 0.15f, 0.06f, 0.3127f, 0.329f}, power(563.0f / 256)};
}

ColourSpace ColourSpace::from_profile(std::string bytes) {
    const Profile profile = open_profile(bytes);
    ColourSpace space;
    space.profile_ = std::move(bytes);
    space.grey_ = cmsGetColorSpace(profile.get()) == cmsSigGrayData;
    if (!space.grey_ && cmsGetColorSpace(profile.get()) != cmsSigRgbData)
        throw std::runtime_error("is neither for RGB nor for grey");
    space.tabulated_ = !space.grey_ && !cmsIsMatrixShaper(profile.get());
    if (space.tabulated_) { // Its curve is what it does to greys.
        const Transform transform = join(profile, linear_profile(srgb_primaries));
        const auto light = [&](float stored) { return run(transform, {stored, stored, stored})[1]; };
        const float black = light(0);
        const float white = light(1);
        space.tabulate([&](size_t, float stored) { return (light(stored) - black) / (white - black); });
        return space;
    }
    if (!space.grey_)
        linear_profile(space.primaries_ = primaries_of(profile));
    space.tabulate([&](size_t channel, float stored) {
        constexpr std::array tags{cmsSigRedTRCTag, cmsSigGreenTRCTag, cmsSigBlueTRCTag};
        const void* curve = checked(cmsReadTag(profile.get(), space.grey_ ? cmsSigGrayTRCTag : tags.at(channel)));
        return cmsEvalToneCurveFloat(static_cast<const cmsToneCurve*>(curve), stored);
    });
    return space;
}

ColourSpace ColourSpace::from_code_points(int primaries, int transfer) {
    constexpr int unspecified = 2;
    const std::pair<int, Chromaticities> gamuts[] = {
        {1, srgb_primaries},
        {unspecified, srgb_primaries},
        {5, {0.64f, 0.33f, 0.29f, 0.6f, 0.15f, 0.06f, 0.3127f, 0.329f}},       // BT.601, 625 lines
        {6, {0.63f, 0.34f, 0.31f, 0.595f, 0.155f, 0.07f, 0.3127f, 0.329f}},    // BT.601, 525 lines
        {9, {0.708f, 0.292f, 0.17f, 0.797f, 0.131f, 0.046f, 0.3127f, 0.329f}}, // BT.2020
        {11, {0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.314f, 0.351f}},     // DCI-P3
        {12, {0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.3127f, 0.329f}}};   // Display P3
    const std::pair<int, std::function<float(float)>> curves[] = {
        {1, from_rec_709}, {unspecified, from_srgb}, {4, power(2.2f)},   {5, power(2.8f)},   {6, from_rec_709},
        {8, power(1)},     {13, from_srgb},          {14, from_rec_709}, {15, from_rec_709}, {16, from_pq},
        {18, from_hlg}};
    for (const auto& [gamut_number, gamut] : gamuts)
        for (const auto& [curve_number, curve] : curves)
            if (gamut_number == primaries && curve_number == transfer)
                return {gamut, curve};
    throw std::runtime_error("has the unknown code points " + std::to_string(primaries) + " and " +
                             std::to_string(transfer));
}

void ColourSpace::tabulate(const std::function<float(size_t, float)>& light) {
    std::array<Curve, 3> curves;
    for (size_t channel = 0; channel < curves.size(); ++channel)
        for (int knot = 0; knot <= curve_steps; ++knot) {
            Curve& curve = curves[channel];
            const float value = light(channel, float(knot) / curve_steps);
            if (!(std::abs(value) < 1e3f))
                throw std::runtime_error("has an impossible curve");
            // Where a curve is flat, it rises by just enough to be undone.
            curve.push_back(std::max(value, knot == 0 ? 0 : curve.back() * (1 + 2e-6f) + 1e-14f));
        }
    curves_ = std::make_shared<const std::array<Curve, 3>>(std::move(curves));
}

const ColourSpace::Curve& ColourSpace::curve(size_t channel) const {
    static const ColourSpace srgb(srgb_primaries, from_srgb);
    return (curves_ ? *curves_ : *srgb.curves_)[channel];
}

float ColourSpace::decode(size_t channel, float stored) const {
    const Curve& knots = curve(channel);
    const float place = stored * curve_steps;
    const auto below = size_t(place > 0 ? std::min(place, curve_steps - 1.0f) : 0);
    return knots[below] + (knots[below + 1] - knots[below]) * (place - float(below));
}

float ColourSpace::encode(size_t channel, float light) const {
    const Curve& knots = curve(channel);
    const auto above = std::upper_bound(knots.begin() + 1, knots.end() - 1, light);
    return (float(above - knots.begin()) - (above[0] - light) / (above[0] - above[-1])) / curve_steps;
}

bool ColourSpace::is_linear() const {
    return std::abs(decode(0, 0.25f) - 0.25f) < 1e-3f && std::abs(decode(0, 0.75f) - 0.75f) < 1e-3f;
}

bool ColourSpace::is_xyz() const {
    return are_alike(primaries_, xyz_primaries);
}

bool ColourSpace::shares_primaries(const ColourSpace& other) const {
    return has_primaries() && other.has_primaries() && are_alike(primaries_, other.primaries_);
}

std::string ColourSpace::profile(bool grey) const {
    if (!profile_.empty() && grey == grey_)
        return profile_;
    std::vector<ToneCurve> curves;
    for (size_t channel = 0; channel < 3; ++channel) {
        std::vector<cmsUInt16Number> table;
        for (size_t knot = 0; knot <= curve_steps; knot += 4)
            table.push_back(cmsUInt16Number(std::lround(std::min(curve(channel)[knot], 1.0f) * UINT16_MAX)));
        curves.emplace_back(
            checked(is_linear() ? cmsBuildGamma(nullptr, 1)
                                : cmsBuildTabulatedToneCurve16(nullptr, cmsUInt32Number(table.size()), table.data())));
    }
    const Profile made = grey ? Profile(checked(cmsCreateGrayProfile(cmsD50_xyY(), curves[1].get())))
                              : make_profile(primaries_, {curves[0].get(), curves[1].get(), curves[2].get()});
    cmsUInt32Number size = 0;
    cmsSaveProfileToMem(made.get(), nullptr, &size);
    std::string bytes(size, '\0');
    checked(cmsSaveProfileToMem(made.get(), bytes.data(), &size) ? bytes.data() : nullptr);
    // The header's date is set to the first day of 2000, so that the same picture gives the same bytes.
    constexpr size_t date_at = 24;
    const std::string date("\x07\xd0\0\1\0\1\0\0\0\0\0\0", 12);
    return bytes.replace(date_at, date.size(), date);
}

void ColourSpace::convert(std::span<float> pixels, const Chromaticities& to) const {
    if (has_primaries() && are_alike(primaries_, to))
        return;
    const Balance source = balance_of(primaries_);
    const Balance target = balance_of(to);
    const Transform transform =
        join(tabulated_ ? open_profile(profile_) : linear_profile(source.primaries), linear_profile(target.primaries));
    const std::array<Colour, 3> columns{run(transform, {1, 0, 0}), run(transform, {0, 1, 0}),
                                        run(transform, {0, 0, 1})};
    for (size_t i = 0; i < pixels.size(); i += 4) {
        const Colour light{pixels[i] / source.white[0], pixels[i + 1] / source.white[1],
                           pixels[i + 2] / source.white[2]};
        Colour converted{};
        float scale = 1;
        if (tabulated_) { // Tables take straight, stored colours.
            scale = pixels[i + 3] > 0 ? pixels[i + 3] : 1;
            for (size_t c = 0; c < 3; ++c)
                converted[c] = std::clamp(encode(c, light[c] / scale), 0.0f, 1.0f);
            converted = run(transform, converted);
        } else {
            for (size_t c = 0; c < 3; ++c)
                converted[c] = columns[0][c] * light[0] + columns[1][c] * light[1] + columns[2][c] * light[2];
        }
        for (size_t c = 0; c < 3; ++c)
            pixels[i + c] = converted[c] * scale * target.white[c];
    }
}

} // namespace phasor::io
