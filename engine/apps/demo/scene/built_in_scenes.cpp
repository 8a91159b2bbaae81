#include "apps/demo/scene/built_in_scenes.h"

#include "apps/demo/scene/builder.h"

#include <glm/gtc/matrix_transform.hpp>

#include <array>

namespace phasor::demo {
namespace {

using glm::vec2;
using glm::vec3;

const vec3 subject(0, 1.22f, 0);
const std::array<vec3, 6> bulb_colours{{{1, 0.55f, 0.18f},
                                        {1, 0.7f, 0.35f},
                                        {1, 0.12f, 0.08f},
                                        {1, 0.55f, 0.18f},
                                        {0.12f, 0.75f, 0.55f},
                                        {0.2f, 0.4f, 1}}};

const Material iron{{0.05f, 0.06f, 0.065f, 1}, {}, {50, 0, 0, 0}};
const Material brass{{0.9f, 0.58f, 0.2f, 1}, {}, {60, 0.8f, 0, 0}};

Material glowing(float strength) {
    return {{0, 0, 0, 1}, {vec3(strength), 0}, {1, 0, 0, 1}};
}

void add_houses(Builder& b) {
    b.begin({{0.13f, 0.125f, 0.13f, 1}, {}, {160, 0, 1, 0}});
    b.panel({-40, 0, 40}, {80, 0, 0}, {0, 0, -100});
    for (const float side : {-5.0f, 5.0f})
        for (int house = -2; house < 8; ++house) {
            const float z = -6 * float(house);
            const int floors = int(b.random(2, 4.5f));
            b.begin({{b.random(0.2f, 0.45f), b.random(0.12f, 0.2f), b.random(0.09f, 0.15f), 1}, {}, {8, 0, 2, 0}});
            b.panel({side, 0, z}, {0, 0, -6}, {0, 2.8f * float(floors) + 0.6f, 0});
            b.begin(glowing(1));
            for (int floor = 0; floor < floors; ++floor)
                for (int window = 0; window < 3; ++window) {
                    const vec3 glow =
                        b.random(0, 1) < 0.4f ? vec3(1, 0.5f, 0.18f) * b.random(0.2f, 1) : vec3(0.004f, 0.007f, 0.015f);
                    for (const vec2 pane : {vec2(0, 0), vec2(0.48f, 0), vec2(0, 0.7f), vec2(0.48f, 0.7f)})
                        b.panel(
                            {side * 0.995f, 1 + 2.8f * float(floor) + pane.y, z - 0.6f - 1.9f * float(window) - pane.x},
                            {0, 0, -0.42f}, {0, 0.64f, 0}, glow);
                }
        }
}

void add_strings(Builder& b) {
    for (int string = 0; string < 7; ++string) {
        const float z = -3.5f - 3.6f * float(string) * (1 + 0.08f * float(string));
        const float height = 3.1f + 0.22f * float(string);
        const float slant = string % 2 == 0 ? 1.5f : -1.5f;
        const auto at = [=](float t) { return vec3(5 * t, -0.95f * (1 - t * t), 0) + vec3(0, 0, slant * t); };
        const auto sway = [=](float seconds) {
            const glm::mat4 hung = glm::translate(glm::mat4(1), {0, height, z});
            return glm::rotate(hung, 0.07f * std::sin(0.9f * seconds + z), glm::normalize(vec3(5, 0, slant)));
        };
        constexpr int bulbs = 15;
        b.begin(iron, sway);
        for (int i = 0; i < bulbs; ++i)
            b.rod(at(2.0f * float(i) / bulbs - 1), at(2.0f * float(i + 1) / bulbs - 1), 0.005f);
        b.begin(glowing(32), sway);
        for (int i = 1; i < bulbs; ++i)
            b.ball(at(2.0f * (float(i) + b.random(-0.2f, 0.2f)) / bulbs - 1) - vec3(0, 0.03f, 0), 0.016f - 0.0013f * z,
                   bulb_colours[size_t(b.random(0, 5.99f))] * b.random(0.4f, 1));
        b.scene.lights.push_back({{slant, height - 1, z}, bulb_colours[size_t(string) % bulb_colours.size()] * 5.0f});
    }
    b.begin(glowing(22)); // Shops and traffic, far down the street.
    for (int i = 0; i < 26; ++i)
        b.ball({b.random(-4.8f, 4.8f), b.random(0.3f, 2.2f), b.random(-46, -18)}, 0.055f,
               bulb_colours[size_t(b.random(0, 5.99f))] * b.random(0.3f, 1));
}

void add_subject(Builder& b) {
    b.begin({{0.5f, 0.47f, 0.42f, 1}, {}, {20, 0, 0, 0}});
    b.lathe({}, 40, 90, vec3(1), [](float t) {
        const float flare = 0.13f * (glm::smoothstep(0.86f, 0.93f, t) + 1 - glm::smoothstep(0.05f, 0.2f, t));
        return vec2((0.085f + 0.02f * std::sin(22 * t) + flare) * (1 - glm::smoothstep(0.975f, 1.0f, t)),
                    0.9f * std::min(t, 0.98f));
    });
    b.begin(brass);
    b.lathe({0, 0.88f, 0}, 24, 12, vec3(1),
            [](float t) { return vec2(0.012f + 0.07f * std::pow(1 - t, 4.0f), 0.08f * t); });
    for (int i = 0; i < 4; ++i) {
        const auto n = float(i);
        b.begin(brass, [=](float seconds) {
            const glm::mat4 turned =
                glm::rotate(glm::translate(glm::mat4(1), subject), 0.5f + 1.9f * n + 0.15f * n * seconds, {0, 1, 0});
            return glm::rotate(turned, glm::half_pi<float>() - 0.42f * n, {1, 0, 0});
        });
        const float radius = 0.26f - 0.038f * n;
        b.ring({}, radius, 0.009f);
        for (int bead = 0; bead < 12; ++bead)
            b.ball(radius * vec3(std::cos(0.5236f * float(bead)), 0, std::sin(0.5236f * float(bead))), 0.014f, vec3(1),
                   6);
    }
    b.begin({{0.03f, 0.25f, 0.4f, 1}, {0.01f, 0.06f, 0.1f, 0}, {200, 0, 0, 0}});
    b.ball(subject, 0.08f, vec3(1), 24);
}

void add_railings(Builder& b) {
    b.begin({{0.16f, 0.3f, 0.27f, 1}, {}, {50, 0, 0, 0}});
    const vec3 from(-1.7f, 0, 0.3f);
    const vec3 to(-0.2f, 0, 1.5f);
    for (const float height : {0.15f, 1.05f})
        b.rod(from + vec3(0, height, 0), to + vec3(0, height, 0), 0.012f);
    for (int i = 0; i <= 12; ++i)
        b.rod(glm::mix(from, to, float(i) / 12), glm::mix(from, to, float(i) / 12) + vec3(0, 1.17f, 0), 0.008f);
    b.begin(brass);
    for (int i = 0; i <= 12; ++i)
        b.lathe(glm::mix(from, to, float(i) / 12) + vec3(0, 1.17f, 0), 12, 10, vec3(1),
                [](float t) { return vec2(0.03f * std::sin(glm::pi<float>() * t) * (1 - t), 0.08f * t); });
}

// They drift through the plane of focus, in front of the far lights. The sheet has one depth for each pixel, so from
// the first camera none passes behind another, or behind anything else.
void add_bubbles(Builder& b) {
    const std::array<vec3, 5> places{
        {{0.42f, 1.42f, 0.05f}, {0.2f, 1.6f, -0.1f}, {-0.5f, 1.5f, 0}, {-1.15f, 1.85f, -1.6f}, {0.2f, 1.09f, 1.3f}}};
    for (const vec3 place : places) {
        Material film{{0.5f, 0.7f, 0.9f, 0.06f}, {0.1f, 0.16f, 0.24f, 0}, {400, 0, 0, 0}};
        film.cover = Material::Cover::glass;
        b.begin(film, [place, phase = b.random(0, 6)](float seconds) {
            const float t = 0.4f * seconds + phase;
            return glm::translate(glm::mat4(1), place + 0.04f * vec3(std::sin(t), std::sin(1.3f * t), 2 * std::cos(t)));
        });
        b.ball({}, b.random(0.05f, 0.085f), vec3(1), 20);
    }
}

} // namespace

Scene make_street() {
    Builder b;
    add_subject(b);
    add_railings(b);
    add_strings(b);
    add_houses(b);
    add_bubbles(b);
    b.scene.lights.push_back({{1.2f, 2.3f, 1.6f}, {5.5f, 4.2f, 2.8f}});
    b.scene.lights.push_back({{-1.6f, 1.9f, -0.9f}, {0.7f, 1.4f, 2.8f}});
    b.scene.ambient = {0.035f, 0.05f, 0.1f};
    b.scene.background = b.scene.ambient / 4.0f;
    b.scene.haze = 0.015f;
    b.scene.camera = {subject + vec3(-0.12f, 0.06f, 0), 2.7f, 0.03f, -0.04f};
    return std::move(b.scene);
}

// The ground is not black, so that a kernel's dark rings show as well as its bright ones.
Scene make_kernel_view() {
    Builder b;
    add_subject(b);
    const vec3 plain(0.45f);
    const vec3 warm(0.55f, 0.33f, 0.12f);
    const vec3 cool(0.16f, 0.33f, 0.55f);
    b.scene.stars = {{{0.14f, 0.2f}, plain},  {{0.5f, 0.12f}, warm},  {{0.86f, 0.2f}, cool}, {{0.14f, 0.52f}, warm},
                     {{0.86f, 0.52f}, plain}, {{0.86f, 0.84f}, warm}, {{0.14f, 0.84f}, cool}};
    b.scene.lights = {{{1.2f, 2.3f, 1.6f}, {4, 3.4f, 2.6f}}, {{-1.6f, 1.9f, -0.9f}, {0.7f, 1.4f, 2.8f}}};
    b.scene.ambient = {0.07f, 0.08f, 0.11f};
    b.scene.background = vec3(0.022f);
    b.scene.camera = {subject + vec3(0, -0.02f, 0), 2.4f, 0.03f, 0.05f};
    return std::move(b.scene);
}

// All lengths are in the model's radii.
Scene with_surroundings(Scene model) {
    const float radius = model.radius;
    const vec3 foot(model.camera.target.x, model.floor - radius / 200, model.camera.target.z);
    Builder b;
    b.scene = std::move(model);
    b.scene.haze = 0.012f / radius;

    constexpr int tiles = 40; // On each side of the model.
    constexpr float tile = 0.7f, from_above = -1;
    b.begin({{0.2f, 0.2f, 0.21f, 1}, {}, {20, 0, from_above, 0}});
    for (int z = -tiles; z < tiles; ++z)
        for (int x = -tiles; x < tiles; ++x)
            b.panel(foot + radius * tile * vec3(x, 0, z), {radius * tile, 0, 0}, {0, 0, radius * tile},
                    vec3((x + z) % 2 == 0 ? 1 : 0.35f));

    b.begin(glowing(30));
    for (int lamp = 0; lamp < 420; ++lamp) {
        const float away = 2.2f * std::pow(12.0f, b.random(0, 1)), angle = b.random(0, glm::two_pi<float>());
        const float size = 0.012f + 0.0018f * away;
        const vec3 colour = bulb_colours[size_t(b.random(0, 5.99f))];
        b.ball(foot + radius * vec3(away * std::cos(angle), size, away * std::sin(angle)), radius * size, colour);
    }
    return std::move(b.scene);
}

} // namespace phasor::demo
