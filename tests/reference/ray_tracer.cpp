#include "reference/ray_tracer.h"

#include <numbers>

namespace phasor::test {
namespace {

constexpr int width = 384;
constexpr int height = 288;
constexpr int rays = 233;
constexpr float sky_depth = 1e10f;

/// An ellipse that faces the camera, placed by where the pinhole sees it, in pixels.
struct Card {
    float x, y, depth;
    float long_radius, short_radius, angle;
    Rgba colour;
    float stripe = 0;
    float cosine = std::cos(angle);
    float sine = std::sin(angle);
};

struct World {
    float infinity_radius;
    Rgba sky;
    std::vector<Card> cards;
    bool antialiased = false;
};

// The focus is at 1. A ray from lens point l, in the unit disc, through pixel p of the focal plane crosses depth z
// where the pinhole sees p + l * infinity_radius * (1 / z - 1).
std::pair<Rgba, float> trace(const World& world, const std::vector<const Card*>& cards, float x, float y, float lens_x,
                             float lens_y) {
    for (const Card* card : cards) {
        const float shift = world.infinity_radius * (1 / card->depth - 1);
        const float dx = x + lens_x * shift - card->x;
        const float dy = y + lens_y * shift - card->y;
        const float along = dx * card->cosine + dy * card->sine;
        const float across = (dy * card->cosine - dx * card->sine) / card->short_radius;
        if (along * along / (card->long_radius * card->long_radius) + across * across > 1)
            continue;
        const float shade = card->stripe > 0 && int(std::floor(along / card->stripe)) % 2 != 0 ? 0.35f : 1;
        return {{card->colour[0] * shade, card->colour[1] * shade, card->colour[2] * shade, 1}, card->depth};
    }
    return {world.sky, sky_depth};
}

World build(const std::string& name) {
    std::mt19937 generator(uint32_t(name.size()));
    const auto random = [&](float low, float high) {
        return std::lerp(low, high, float(generator() >> 8) / 16777216.0f);
    };
    World world{16, {0.3f, 0.4f, 0.55f, 1}, {{190, 150, 1, 90, 60, 0.4f, {0.8f, 0.45f, 0.2f, 1}, 7}}};
    const auto scatter = [&](int count, float near, float far, float length, float breadth, Rgba tint,
                             float stripe = 0) {
        for (int i = 0; i < count; ++i) {
            const float size = random(0.6f, 1);
            world.cards.push_back({random(-20, width + 20),
                                   random(-20, height + 20),
                                   1 / random(1 / near, 1 / far),
                                   length * size,
                                   breadth * size,
                                   random(0, 3.14f),
                                   {tint[0] * random(0.3f, 1), tint[1] * random(0.3f, 1), tint[2] * random(0.3f, 1), 1},
                                   stripe});
        }
    };
    if (name == "foliage") {
        world.sky = {3, 3.6f, 4.5f, 1};
        scatter(1100, 1.2f, 6, 16, 6, {0.1f, 0.3f, 0.05f});
        scatter(110, 0.45f, 0.85f, 20, 7, {0.08f, 0.22f, 0.04f});
    } else if (name == "stacked") {
        scatter(7, 0.3f, 0.36f, 200, 16, {0.9f, 0.1f, 0.1f});
        scatter(9, 0.48f, 0.6f, 200, 12, {0.1f, 0.9f, 0.2f}, 20);
        scatter(9, 0.72f, 0.8f, 200, 8, {0.2f, 0.3f, 1}, 9);
    } else if (name == "wide") {
        world.infinity_radius = 56;
        world.sky = {0.01f, 0.012f, 0.02f, 1};
        scatter(12, 4, 30, 5, 5, {90, 70, 50});
        scatter(5, 0.45f, 0.58f, 5, 5, {40, 60, 90});
        scatter(8, 1.3f, 3, 60, 30, {0.3f, 0.2f, 0.2f}, 12);
    } else {
        world.antialiased = true;
        world.sky = {1.5f, 1.7f, 2, 1};
        scatter(14, 0.98f, 1.02f, 120, 2.5f, {0.1f, 0.1f, 0.1f});
        scatter(40, 1.5f, 8, 40, 14, {0.5f, 0.5f, 0.4f}, 6);
        scatter(5, 0.5f, 0.7f, 90, 9, {0.3f, 0.1f, 0.4f});
    }
    std::ranges::sort(world.cards, {}, &Card::depth);
    return world;
}

} // namespace

Scene trace_scene(const std::string& name) {
    const World world = build(name);
    Scene scene{
        {io::Image(width, height), io::Plane(width, height)}, io::Image(width, height), 1, world.infinity_radius};
    const auto fraction = [](double value) { return float(value - std::floor(value)); };
    std::vector<const Card*> nearby;
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x) {
            nearby.clear();
            for (const Card& card : world.cards) {
                const float dx = float(x) - card.x;
                const float dy = float(y) - card.y;
                const float margin = world.infinity_radius * std::abs(1 / card.depth - 1) + 1;
                if (std::abs(dx * card.cosine + dy * card.sine) < card.long_radius + margin &&
                    std::abs(dy * card.cosine - dx * card.sine) < card.short_radius + margin)
                    nearby.push_back(&card);
            }
            const auto [centre, depth] = trace(world, nearby, float(x), float(y), 0, 0);
            *scene.shot.depth.at(x, y) = depth;
            // Small lights need many rays. The lens is sampled on a sunflower spiral.
            const int count = name == "wide" ? 8 * rays : rays;
            for (int ray = 0; ray < count; ++ray) {
                const float radius = std::sqrt((float(ray) + 0.5f) / float(count));
                const float angle = 2 * std::numbers::pi_v<float> * fraction(ray * std::numbers::phi);
                const float u = float(x) + (world.antialiased ? fraction(ray * 0.7548777) - 0.5f : 0);
                const float v = float(y) + (world.antialiased ? fraction(ray * 0.5698403) - 0.5f : 0);
                const Rgba seen = trace(world, nearby, u, v, radius * std::cos(angle), radius * std::sin(angle)).first;
                const Rgba sharp = world.antialiased ? trace(world, nearby, u, v, 0, 0).first : centre;
                for (size_t c = 0; c < 3; ++c) {
                    scene.truth.at(x, y)[c] += seen[c] / float(count);
                    scene.shot.colour.at(x, y)[c] += sharp[c] / float(count);
                }
            }
            scene.truth.at(x, y)[3] = scene.shot.colour.at(x, y)[3] = 1;
        }
    return scene;
}

} // namespace phasor::test
