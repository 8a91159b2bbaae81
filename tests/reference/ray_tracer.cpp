#include "reference/ray_tracer.h"

#include <numbers>

namespace phasor::test {
namespace {

constexpr int rays_per_pixel = 233;
constexpr float sky_depth = 1e10f;

/// An ellipse that faces the camera, placed by where the pinhole sees it, in pixels.
struct Card {
    float x, y, depth;
    float long_radius, short_radius, angle;
    /// Premultiplied.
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

/// What a ray meets.
struct Sight {
    /// The first opaque surface, and the one behind that.
    Rgba colour, hidden_colour;
    float depth = sky_depth, hidden_depth = sky_depth;
    /// Everything transparent before the first, and the nearest of it.
    Rgba veil{};
    float veil_depth = sky_depth;

    Rgba whole() const {
        const float clear = 1 - veil[3];
        return {veil[0] + clear * colour[0], veil[1] + clear * colour[1], veil[2] + clear * colour[2], 1};
    }
};

/// A point of the lens, in the unit disc.
struct LensPoint {
    float x = 0, y = 0;
    /// How many times farther than a perfect lens's its rays land from a disc's centre: in front of the focus, and
    /// behind.
    float near_bend = 1, far_bend = 1;
};

/// The zone at this height on an aberrated lens lights the ring of a disc within which its share of the light, the
/// square of the height, has fallen. The disc's level goes with the square of the distance, from `centre` to 2 -
/// `centre`.
float bend_of(double height, double centre) {
    double inside = 0, outside = 1;
    for (int halving = 0; halving < 30; ++halving) {
        const double ring = (inside + outside) / 2;
        (centre * std::pow(ring, 2) + (1 - centre) * std::pow(ring, 4) < height * height ? inside : outside) = ring;
    }
    return float(inside / height);
}

// The focus is at 1. A ray from lens point l, in the unit disc, through pixel p of the focal plane crosses depth z
// where the pinhole sees p + l * infinity_radius * (1 / z - 1).
Sight trace(const World& world, const std::vector<const Card*>& cards, float x, float y, LensPoint lens,
            bool peel = false) {
    Sight sight{world.sky, world.sky};
    for (const Card* card : cards) {
        const float shift =
            world.infinity_radius * (1 / card->depth - 1) * (card->depth < 1 ? lens.near_bend : lens.far_bend);
        const float dx = x + lens.x * shift - card->x;
        const float dy = y + lens.y * shift - card->y;
        const float along = dx * card->cosine + dy * card->sine;
        const float across = (dy * card->cosine - dx * card->sine) / card->short_radius;
        if (along * along / (card->long_radius * card->long_radius) + across * across > 1)
            continue;
        const float shade = card->stripe > 0 && int(std::floor(along / card->stripe)) % 2 != 0 ? 0.35f : 1;
        const Rgba colour{card->colour[0] * shade, card->colour[1] * shade, card->colour[2] * shade, card->colour[3]};
        if (sight.depth < sky_depth) {
            sight.hidden_colour = colour;
            sight.hidden_depth = card->depth;
            break;
        }
        if (colour[3] < 1) {
            const float clear = 1 - sight.veil[3];
            for (size_t c = 0; c < colour.size(); ++c)
                sight.veil[c] += clear * colour[c];
            sight.veil_depth = std::min(sight.veil_depth, card->depth);
            continue;
        }
        sight.colour = colour;
        sight.depth = card->depth;
        if (!peel)
            break;
    }
    return sight;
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
            world.cards.push_back(
                {random(-20, float(world.width) + 20),
                 random(-20, float(world.height) + 20),
                 1 / random(1 / near, 1 / far),
                 length * size,
                 breadth * size,
                 random(0, 3.14f),
                 {tint[0] * random(0.3f, 1), tint[1] * random(0.3f, 1), tint[2] * random(0.3f, 1), tint[3]},
                 stripe});
        }
    };
    if (name == "foliage") {
        world.sky = {3, 3.6f, 4.5f, 1};
        scatter(1100, 1.2f, 6, 16, 6, {0.1f, 0.3f, 0.05f, 1});
        scatter(110, 0.45f, 0.85f, 20, 7, {0.08f, 0.22f, 0.04f, 1});
    } else if (name == "stacked") {
        scatter(7, 0.3f, 0.36f, 200, 16, {0.9f, 0.1f, 0.1f, 1});
        scatter(9, 0.48f, 0.6f, 200, 12, {0.1f, 0.9f, 0.2f, 1}, 20);
        scatter(9, 0.72f, 0.8f, 200, 8, {0.2f, 0.3f, 1, 1}, 9);
    } else if (name == "wide") {
        world.infinity_radius = 56;
        world.sky = {0.01f, 0.012f, 0.02f, 1};
        scatter(12, 4, 30, 5, 5, {90, 70, 50, 1});
        scatter(5, 0.45f, 0.58f, 5, 5, {40, 60, 90, 1});
        scatter(8, 1.3f, 3, 60, 30, {0.3f, 0.2f, 0.2f, 1}, 12);
    } else if (name == "particles") {
        world.sky = {0.05f, 0.06f, 0.1f, 1};
        scatter(30, 2, 8, 50, 20, {0.4f, 0.4f, 0.3f, 1}, 8);
        scatter(12, 0.9f, 1.1f, 26, 18, {0.3f, 0.4f, 0.5f, 0.4f}, 5);
        scatter(8, 0.45f, 0.6f, 24, 20, {0.3f, 0.3f, 0.3f, 0.5f});
        scatter(60, 0.5f, 1.5f, 2.5f, 2.5f, {14, 8, 3, 0});
    } else if (name == "lamps") {
        // Two bright ones, which become lights; two dim ones, which stay in the layers; and a sharp card.
        world = {40, {0.2f, 0.2f, 0.2f, 1}, {}, false, 256, 192};
        world.cards = {{60, 50, 5, 4, 4, 0, {90, 70, 50, 1}},
                       {190, 50, 0.6f, 4, 4, 0, {40, 60, 90, 1}},
                       {60, 140, 4, 9, 9, 0, {0.7f, 0.02f, 0.5f, 1}},
                       {190, 140, 0.62f, 9, 9, 0, {0.02f, 0.7f, 0.5f, 1}},
                       {120, 96, 1, 40, 12, 1.4f, {0.8f, 0.45f, 0.2f, 1}, 7}};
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
        scatter(14, 0.98f, 1.02f, 120, 2.5f, {0.1f, 0.1f, 0.1f, 1});
        scatter(40, 1.5f, 8, 40, 14, {0.5f, 0.5f, 0.4f, 1}, 6);
        scatter(5, 0.5f, 0.7f, 90, 9, {0.3f, 0.1f, 0.4f, 1});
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

struct Ray {
    LensPoint lens;
    std::array<float, 2> in_pixel;
};

/// The points of a sunflower spiral that the blades leave open.
std::vector<Ray> sample_lens(const Take& take, int count, bool antialiased) {
    const Iris& iris = take.iris;
    std::vector<Ray> lens;
    for (int i = 0; i < count; ++i) {
        const float radius = float(iris.corner_radius()) * std::sqrt((float(i) + 0.5f) / float(count));
        const float angle = 2 * std::numbers::pi_v<float> * fraction(i * std::numbers::phi);
        Ray ray{{radius * std::cos(angle), radius * std::sin(angle)},
                antialiased ? offset_in_pixel(i) : std::array<float, 2>{}};
        if (take.spherical != 0) {
            ray.lens.near_bend = bend_of(radius, 1 + 0.64 * take.spherical);
            ray.lens.far_bend = bend_of(radius, 1 - 0.64 * take.spherical);
        }
        if (iris.passes(ray.lens.x, ray.lens.y))
            lens.push_back(ray);
    }
    return lens;
}

/// Those that any ray through a pixel may meet.
std::vector<const Card*> cards_near(const World& world, float x, float y, float lens_radius) {
    std::vector<const Card*> nearby;
    for (const Card& card : world.cards) {
        const float dx = x - card.x;
        const float dy = y - card.y;
        const float margin = lens_radius * world.infinity_radius * std::abs(1 / card.depth - 1) + 1;
        if (std::abs(dx * card.cosine + dy * card.sine) < card.long_radius + margin &&
            std::abs(dy * card.cosine - dx * card.sine) < card.short_radius + margin)
            nearby.push_back(&card);
    }
    return nearby;
}

/// The barrel clips a ray as it is seen from the point that the ray meets. What it leaves of that point's light counts
/// for as much more, since the effect does not darken the corners.
float weigh_by_barrel(const World& world, const Iris& iris, const Ray& ray, float x, float y, float depth) {
    if (iris.cats_eye == 0)
        return 1;
    const double half_diagonal = std::hypot(world.width, world.height) / 2;
    const double shift = world.infinity_radius * (1 / depth - 1);
    const double place_x = (x + ray.lens.x * shift + 0.5 - world.width / 2.0) / half_diagonal;
    const double place_y = (y + ray.lens.y * shift + 0.5 - world.height / 2.0) / half_diagonal;
    const double apart = iris.cats_eye / 2 * std::hypot(place_x, place_y);
    const double overlap_of_circles = std::acos(apart) - apart * std::sqrt(1 - apart * apart);
    return iris.passes(ray.lens.x, ray.lens.y, place_x, place_y) ? float(1 / overlap_of_circles) : 0;
}

/// Of opaque colours.
struct Mean {
    void add(const Rgba& colour, float weight = 1) {
        for (size_t c = 0; c < sum.size(); ++c)
            sum[c] += weight * colour[c];
    }
    Rgba value() const { return {sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3], 1}; }
    Rgba sum{};
};

} // namespace

io::Plane trace_depth(const std::string& name, const Take& take) {
    const World world = build(name, take.frame);
    std::vector<const Card*> cards;
    for (const Card& card : world.cards)
        cards.push_back(&card);
    return plane(world.width, world.height, [&](int x, int y) {
        const auto at = [&](std::array<float, 2> offset) {
            return trace(world, cards, float(x) + offset[0], float(y) + offset[1], {}).depth;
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

Scene trace_scene(const std::string& name, const Take& take) {
    const World world = build(name, take.frame);
    const int width = world.width;
    const int height = world.height;
    Scene scene{
        {io::Image(width, height), io::Plane(width, height)}, io::Image(width, height), 1, world.infinity_radius};
    io::Sheet sheet{io::Image(width, height), io::Plane(width, height)};
    const bool peeled = std::ranges::all_of(world.cards, [](const Card& card) { return card.colour[3] == 1; });
    // Small lights need many rays.
    const std::vector<Ray> lens =
        sample_lens(take, name == "wide" || name == "lamps" ? 8 * rays_per_pixel : rays_per_pixel, world.antialiased);
    for (int y = 0; y < height; ++y)
        for (int x = 0; x < width; ++x) {
            const std::vector<const Card*> nearby =
                cards_near(world, float(x), float(y), float(take.iris.corner_radius()));
            const Sight centre = trace(world, nearby, float(x), float(y), {}, peeled);
            Mean seen, sharp;
            for (const Ray& ray : lens) {
                const float u = float(x) + ray.in_pixel[0];
                const float v = float(y) + ray.in_pixel[1];
                const Sight sight = trace(world, nearby, u, v, ray.lens);
                seen.add(sight.whole(), weigh_by_barrel(world, take.iris, ray, u, v, sight.depth));
                if (world.antialiased)
                    sharp.add(trace(world, nearby, u, v, {}).whole());
            }
            std::ranges::copy(seen.value(), scene.truth.at(x, y));
            std::ranges::copy(world.antialiased ? sharp.value()
                              : take.sheet      ? centre.colour
                                                : centre.whole(),
                              scene.shot.colour.at(x, y));
            *scene.shot.depth.at(x, y) = centre.depth;
            std::ranges::copy(peeled && centre.depth < sky_depth ? centre.hidden_colour : centre.veil,
                              sheet.colour.at(x, y));
            *sheet.depth.at(x, y) = peeled ? centre.hidden_depth : centre.veil_depth;
        }
    if (take.sheet)
        scene.shot.sheet = std::move(sheet);
    return scene;
}

} // namespace phasor::test
