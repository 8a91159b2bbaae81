#include "apps/check/reference/hard_frames.h"

#include "base/image/geometry.h"

namespace phasor::reference {
namespace {

constexpr int frame_width = 1920;
constexpr int frame_height = 1080;

/// The standard's distributions differ from one library to the next, and a frame's time must not.
class Dice {
public:
    explicit Dice(uint32_t seed) : generator_(seed) {}

    float between(float low, float high) { return std::lerp(low, high, float(generator_() >> 8) / (1 << 24)); }
    /// As things that fill a volume lie: more of them far than near.
    float distance(float nearest, float farthest) {
        return nearest * std::pow(farthest / nearest, std::pow(between(0, 1), 0.6f));
    }

private:
    std::mt19937 generator_;
};

Rgba tinted(float level, float red, float green, float blue) {
    return {level * red, level * green, level * blue, 1};
}

/// Leaves the pixel alone if something nearer is there.
void put(io::Shot& shot, int x, int y, const Rgba& colour, float distance) {
    if (!shot.depth.holds(x, y) || *shot.depth.at(x, y) < distance)
        return;
    std::ranges::copy(colour, shot.colour.at(x, y));
    *shot.depth.at(x, y) = distance;
}

/// A line that is nearly upright. It goes `slant` pixels to the right for each pixel down.
struct Stroke {
    float x, top, length, slant;
    int width;
};

void draw(io::Shot& shot, const Stroke& stroke, const Rgba& colour, float distance) {
    for (int down = 0; float(down) <= stroke.length; ++down)
        for (int across = 0; across < std::max(stroke.width, 1); ++across)
            put(shot, int(stroke.x + stroke.slant * float(down)) + across, int(stroke.top) + down, colour, distance);
}

Scene doubled(const Scene& scene) {
    return {{io::resize_nearest(scene.shot.colour, frame_width, frame_height),
             io::resize_nearest(scene.shot.depth, frame_width, frame_height)},
            {},
            scene.focus,
            2 * scene.infinity_radius};
}

Scene make_rain(Scene scene, int drops, Dice& dice) {
    for (int drop = 0; drop < drops; ++drop) {
        const float distance = dice.distance(0.4f, 20);
        const Stroke stroke{dice.between(0, frame_width), dice.between(-100, frame_height),
                            150 / std::pow(distance, 0.7f), 0.15f, int(1.5f / distance)};
        draw(scene.shot, stroke, tinted(dice.between(0.3f, 2), 0.8f, 0.9f, 1), distance);
    }
    return scene;
}

Scene make_grass(Dice& dice) {
    io::Shot shot{paint(frame_width, frame_height, [](int, int) { return tinted(1, 1.5f, 2, 3); }),
                  io::Plane(frame_width, frame_height, 1e4f)};
    for (int blade = 0; blade < 14000; ++blade) {
        const float distance = dice.distance(0.3f, 60);
        const float root = 200 + 900 / std::sqrt(distance) * dice.between(0.8f, 1.2f);
        const float length = 900 / std::pow(distance, 0.7f) * dice.between(0.5f, 1.2f);
        const Stroke stroke{dice.between(0, frame_width), root - length, length, dice.between(-0.35f, 0.35f),
                            int(4 / distance)};
        draw(shot, stroke, tinted(dice.between(0.2f, 1.5f), 0.15f, 0.4f, 0.05f), distance);
    }
    return {shot, {}, 2, 40};
}

/// A wall that slants through the focus and fades out, on every other pixel.
Scene make_dither(Scene scene) {
    for (int y = 0; y < frame_height; ++y)
        for (int x = y % 2; x < frame_width; x += 2)
            put(scene.shot, x, y, tinted(1, 0.6f, 0.3f, 0.2f), 1 + 3 * float(x) / frame_width);
    return scene;
}

Scene make_city(Dice& dice) {
    io::Shot shot{paint(frame_width, frame_height, [](int, int) { return grey(0.01f); }),
                  plane(frame_width, frame_height, [](int, int y) { return 20 + float(frame_height - y) / 2; })};
    for (int lamp = 0; lamp < 4000; ++lamp) {
        const std::array place{int(dice.between(0, frame_width - 6)), int(dice.between(200, frame_height - 6)),
                               int(dice.between(1, 7))};
        const std::array light{std::exp(dice.between(0, 5)), dice.between(0.5f, 1), dice.between(0.2f, 1)};
        const auto [x, y, side] = place;
        for (int i = 0; i < side * side; ++i)
            std::ranges::copy(tinted(light[0], 1, light[1], light[2]), shot.colour.at(x + i % side, y + i / side));
    }
    return {shot, {}, 1, 128};
}

/// Each pixel has a colour and a radius of its own.
Scene make_noise(Dice& dice) {
    const auto any_colour = [&](int, int) {
        return Rgba{dice.between(0.05f, 1), dice.between(0.05f, 1), dice.between(0.05f, 1), 1};
    };
    const auto any_distance = [&](int, int) { return 2 / dice.between(0.001f, 1.999f); };
    return {{paint(frame_width, frame_height, any_colour), plane(frame_width, frame_height, any_distance)}, {}, 2, 64};
}

} // namespace

Scene make_hard_frame(HardFrame kind, const Scene& night, uint32_t seed) {
    Dice dice(seed);
    switch (kind) {
    case HardFrame::rain:
        return make_rain(doubled(night), 12000, dice);
    case HardFrame::drizzle:
        return make_rain(doubled(night), 2000, dice);
    case HardFrame::grass:
        return make_grass(dice);
    case HardFrame::dither:
        return make_dither(doubled(night));
    case HardFrame::city:
        return make_city(dice);
    default:
        return make_noise(dice);
    }
}

} // namespace phasor::reference
