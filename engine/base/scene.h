// What the demo draws: one of its own scenes, or a model from a file.
#pragma once

#include "base/files.h"

#include <glm/glm.hpp>

#include <compare>
#include <vector>

namespace phasor::demo {

struct Vertex {
    glm::vec3 position{};
    /// Zero for flat shading.
    glm::vec3 normal{};
    glm::vec2 uv{};
    glm::vec4 colour{1};
    glm::vec2 emission_uv{};
};

/// 8-bit sRGB with alpha.
struct Picture {
    uint32_t width = 1;
    uint32_t height = 1;
    std::vector<unsigned char> rgba{255, 255, 255, 255};
};

/// A picture, and how it is sampled.
struct Mapping {
    enum class Wrap { repeat, mirror, clamp };
    /// Into Scene::pictures, whose first is white.
    size_t picture = 0;
    Wrap across = Wrap::repeat;
    Wrap down = Wrap::repeat;
    bool shows_texels = false;
    auto operator<=>(const Mapping&) const = default;
};

struct Material {
    /// These three are as in shaders/demo/scene.glsl.
    glm::vec4 base_colour{1};
    glm::vec4 emission{0};
    glm::vec4 finish{30, 0, 0, 0};
    Mapping base_mapping, emission_mapping;
    /// A blended surface's alpha scales all of its light. Glass keeps its reflections, and has more of them at its rim.
    enum class Cover { opaque, blended, glass } cover = Cover::opaque;
};

struct Part {
    uint32_t first_index = 0;
    uint32_t index_count = 0;
    Material material;
    /// Seconds to a transform; empty if it stands still.
    std::function<glm::mat4(float)> motion;
};

struct Light {
    glm::vec3 position;
    glm::vec3 colour;
};

/// A light of one pixel, infinitely far away, that keeps its place in the frame.
struct Star {
    /// From 0 to 1.
    glm::vec2 place;
    /// Of its disc, at the radius that star_radius() gives.
    glm::vec3 level;
};

/// In pixels. Discs of this size leave room for their rings, in a frame of that size.
inline float star_radius(glm::vec2 frame) {
    return std::round(std::max(std::min(frame.y, 0.75f * frame.x) / 18, 1.0f));
}

/// Looks at `target` from `distance` away.
struct Orbit {
    glm::vec3 target{};
    float distance = 1;
    float yaw = 0;
    float pitch = 0;

    glm::vec3 eye() const {
        return target +
               distance * glm::vec3(std::sin(yaw) * std::cos(pitch), std::sin(pitch), std::cos(yaw) * std::cos(pitch));
    }
};

struct Scene {
    std::vector<Vertex> vertices;
    std::vector<uint32_t> indices;
    std::vector<Part> parts;
    std::vector<Picture> pictures{1};
    std::vector<Light> lights;
    std::vector<Star> stars;
    glm::vec3 ambient{};
    glm::vec3 background{};
    float haze = 0;
    Orbit camera;
    /// Of a model: the height of its lowest point, and the radius of the sphere round it.
    float floor = 0, radius = 1;
    /// That it was read from.
    std::vector<io::Path> files;
};

} // namespace phasor::demo
