#include "reference/ray_tracer.h"

#include <numbers>

namespace phasor::test {
namespace {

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
    int width = 384;
    int height = 288;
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

World build(const std::string& name, int frame) {
    std::mt19937 generator(uint32_t(name.size()));
    const auto random = [&](float low, float high) {
        return std::lerp(low, high, float(generator() >> 8) / 16777216.0f);
    };
    World world{16, {0.3f, 0.4f, 0.55f, 1}, {{190, 150, 1, 90, 60, 0.4f, {0.8f, 0.45f, 0.2f, 1}, 7}}};
    const auto scatter = [&](int count, float near, float far, float length, float breadth, Rgba tint,
                             float stripe = 0) {
        for (int i = 0; i < count; ++i) {
            const float size = random(0.6f, 1);
            world.cards.push_back({random(-20, float(world.width) + 20),
                                   random(-20, float(world.height) + 20),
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
    } else if (name == "silhouettes") {
        // A sharp subject and a sharp lamp; a branch across the subject and one across the sky; a far post.
        world = {14, {0.9f, 1, 1.2f, 1}, {}, true, 192, 128};
        world.cards = {{70, 66, 1, 48, 36, 0.3f, {0.25f, 0.1f, 0.05f, 1}},
                       {58, 58, 0.99f, 2.5f, 2.5f, 0, {12, 10, 6, 1}},
                       {88, 70, 0.56f, 26, 3.5f, 1.35f, {0.6f, 0.7f, 0.2f, 1}},
                       {140, 50, 0.6f, 40, 4, 1.2f, {0.02f, 0.04f, 0.02f, 1}},
                       {166, 76, 1.8f, 40, 6, 1.7f, {0.05f, 0.05f, 0.2f, 1}}};
    } else {
        world.antialiased = true;
        world.sky = {1.5f, 1.7f, 2, 1};
        scatter(14, 0.98f, 1.02f, 120, 2.5f, {0.1f, 0.1f, 0.1f});
        scatter(40, 1.5f, 8, 40, 14, {0.5f, 0.5f, 0.4f}, 6);
        scatter(5, 0.5f, 0.7f, 90, 9, {0.3f, 0.1f, 0.4f});
    }
    constexpr float camera_step = 0.3f;
    for (Card& card : world.cards)
        card.x += camera_step * float(frame) / card.depth;
    std::ranges::sort(world.cards, {}, &Card::depth);
    return world;
}

float fraction(double value) {
    return float(value - std::floor(value));
}

/// Points that cover a pixel evenly, however many are taken.
std::array<float, 2> offset_in_pixel(int index) {
    return {fraction(index * 0.7548777) - 0.5f, fraction(index * 0.5698403) - 0.5f};
}

} // namespace

io::Plane trace_depth(const std::string& name, Take take) {
    const World world = build(name, take.frame);
    std::vector<const Card*> cards;
    for (const Card& card : world.cards)
        cards.push_back(&card);
    return plane(world.width, world.height, [&](int x, int y) {
        const auto at = [&](std::array<float, 2> offset) {
            return trace(world, cards, float(x) + offset[0], float(y) + offset[1], 0, 0).second;
        };
        const std::array samples{at({-0.125f, -0.375f}), at({0.375f, -0.125f}), at({-0.375f, 0.125f}),
                                 at({0.125f, 0.375f})};
        switch (take.depth) {
        case DepthFrom::nearest_sample:
            return std::ranges::min(samples);
        case DepthFrom::farthest_sample:
            return std::ranges::max(samples);
        case DepthFrom::mean_of_samples: // A depth buffer is linear in 1 / distance.
            return 4 / (1 / samples[0] + 1 / samples[1] + 1 / samples[2] + 1 / samples[3]);
        case DepthFrom::jittered_point:
            return at(offset_in_pixel(take.frame));
        default:
            return at({0, 0});
        }
    });
}

Scene trace_scene(const std::string& name, int frame) {
    const World world = build(name, frame);
    const int width = world.width;
    const int height = world.height;
    Scene scene{
        {io::Image(width, height), io::Plane(width, height)}, io::Image(width, height), 1, world.infinity_radius};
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
                const float u = float(x) + (world.antialiased ? offset_in_pixel(ray)[0] : 0);
                const float v = float(y) + (world.antialiased ? offset_in_pixel(ray)[1] : 0);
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
