// The demo's first screen must not show the limits of the sheet, which has one depth for each pixel.
#include "apps/demo/scene/built_in_scenes.h"
#include "base/scene.h"

#include <gtest/gtest.h>

namespace phasor::test::street_tests {
namespace {

/// Points along the edges of each of a part's triangles, as seen from the eye.
std::vector<glm::vec3> points_of(const demo::Scene& scene, const demo::Part& part, float seconds) {
    constexpr float spacing = 0.03f;
    const glm::mat4 motion = part.motion ? part.motion(seconds) : glm::mat4(1);
    const auto corner = [&](uint32_t index) {
        return glm::vec3(motion * glm::vec4(scene.vertices[scene.indices[index]].position, 1)) - scene.camera.eye();
    };
    std::vector<glm::vec3> points;
    for (uint32_t first = part.first_index; first < part.first_index + part.index_count; first += 3)
        for (uint32_t edge = 0; edge < 3; ++edge) {
            const glm::vec3 from = corner(first + edge), to = corner(first + (edge + 1) % 3);
            const int steps = std::min(int(glm::distance(from, to) / spacing), 40) + 1;
            for (int step = 0; step < steps; ++step)
                points.push_back(glm::mix(from, to, float(step) / float(steps)));
        }
    return points;
}

struct Bubble {
    const demo::Part* part;
    glm::vec3 direction;
    float distance;
    /// Of the angle from its centre to its outline.
    float cosine;
};

Bubble bubble_of(const demo::Part& part, const std::vector<glm::vec3>& points) {
    glm::vec3 low = points.at(0), high = low;
    for (const glm::vec3 point : points) {
        low = glm::min(low, point);
        high = glm::max(high, point);
    }
    const glm::vec3 centre = (low + high) / 2.0f;
    const float distance = glm::length(centre);
    return {&part, centre / distance, distance, std::cos(std::asin((high.y - low.y) / 2 / distance))};
}

TEST(Street, NothingPassesInFrontOfABubble) {
    const demo::Scene scene = demo::make_street();
    for (int moment = 0; moment < 80; ++moment) { // The bubbles' paths close after 157 seconds.
        const float seconds = 2.0f * float(moment);
        std::vector<Bubble> bubbles;
        for (const demo::Part& part : scene.parts)
            if (part.material.cover == demo::Material::Cover::glass)
                bubbles.push_back(bubble_of(part, points_of(scene, part, seconds)));
        ASSERT_EQ(bubbles.size(), 5);
        for (const demo::Part& part : scene.parts)
            for (const glm::vec3 point : points_of(scene, part, seconds))
                for (const Bubble& bubble : bubbles) {
                    const float distance = glm::length(point);
                    if (bubble.part != &part && distance < bubble.distance &&
                        glm::dot(point, bubble.direction) > bubble.cosine * distance)
                        FAIL() << "bubble " << &bubble - bubbles.data() << ", after " << seconds << " seconds";
                }
    }
}

} // namespace
} // namespace phasor::test::street_tests
