// Makes scenes out of simple shapes.
#pragma once

#include "base/scene.h"

#include <glm/gtc/constants.hpp>

#include <random>

namespace phasor::demo {

/// Adds shapes to the scene's last part.
class Builder {
public:
    using vec2 = glm::vec2;
    using vec3 = glm::vec3;

    Scene scene;

    void begin(const Material& material, std::function<glm::mat4(float)> motion = {}) {
        scene.parts.push_back({uint32_t(scene.indices.size()), 0, material, std::move(motion)});
    }

    float random(float low, float high) { return glm::mix(low, high, float(generator_() >> 8) / 16777216.0f); }

    /// `at` maps the unit square to the surface.
    void surface(uint32_t columns, uint32_t rows, vec3 colour, const std::function<vec3(vec2)>& at) {
        const auto first = uint32_t(scene.vertices.size());
        for (uint32_t row = 0; row <= rows; ++row)
            for (uint32_t column = 0; column <= columns; ++column) {
                const vec2 uv(float(column) / float(columns), float(row) / float(rows));
                const vec3 normal = glm::cross(at(uv + vec2(0.01f, 0)) - at(uv - vec2(0.01f, 0)),
                                               at(uv + vec2(0, 0.01f)) - at(uv - vec2(0, 0.01f)));
                scene.vertices.push_back({at(uv), normal / (glm::length(normal) + 1e-12f), uv, {colour, 1}});
                if (row == rows || column == columns)
                    continue;
                for (const uint32_t corner : {0u, 1u, columns + 1, 1u, columns + 2, columns + 1})
                    scene.indices.push_back(first + row * (columns + 1) + column + corner);
                scene.parts.back().index_count += 6;
            }
    }

    void panel(vec3 corner, vec3 across, vec3 up, vec3 colour = vec3(1)) {
        surface(1, 1, colour, [=](vec2 uv) { return corner + uv.x * across + uv.y * up; });
    }

    /// Turns a curve of radius and height about a vertical axis.
    void lathe(vec3 base, uint32_t sides, uint32_t steps, vec3 colour, const std::function<vec2(float)>& curve) {
        surface(sides, steps, colour, [&](vec2 uv) {
            const float angle = glm::two_pi<float>() * uv.x;
            const vec2 point = curve(uv.y);
            return base + vec3(point.x * std::cos(angle), point.y, point.x * std::sin(angle));
        });
    }

    void ball(vec3 centre, float radius, vec3 colour = vec3(1), uint32_t detail = 4) {
        lathe(centre, 2 * detail, detail, colour,
              [=](float t) { return radius * vec2(std::sin(glm::pi<float>() * t), -std::cos(glm::pi<float>() * t)); });
    }

    void ring(vec3 centre, float radius, float thickness) {
        lathe(centre, 64, 10, vec3(1), [=](float t) {
            return vec2(radius, 0) +
                   thickness * vec2(std::cos(glm::two_pi<float>() * t), std::sin(glm::two_pi<float>() * t));
        });
    }

    void rod(vec3 from, vec3 to, float radius) {
        const vec3 side = glm::normalize(glm::cross(to - from, vec3(0.1f, 0.2f, 1)));
        const vec3 other = glm::normalize(glm::cross(to - from, side));
        surface(6, 1, vec3(1), [=](vec2 uv) {
            const float angle = glm::two_pi<float>() * uv.x;
            return glm::mix(from, to, uv.y) + radius * (side * std::cos(angle) + other * std::sin(angle));
        });
    }

private:
    std::mt19937 generator_{7};
};

} // namespace phasor::demo
