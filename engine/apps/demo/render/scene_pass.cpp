#include "apps/demo/render/scene_pass.h"

#include "base/image/image.h"
#include "demo_shaders.h"

#include <glm/gtc/matrix_transform.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace phasor::demo {
namespace {

// These mirror shaders/demo/scene.glsl.
constexpr size_t max_lights = 12;

struct ViewBlock {
    glm::mat4 view_projection;
    glm::vec4 eye, ambient;
    std::array<glm::vec4, max_lights> light_positions{}, light_colours{};
};

struct DrawBlock {
    glm::mat4 model;
    glm::vec4 base_colour, emission, finish;
    Material::Cover cover;
};

template <typename T>
host::Buffer buffer_of(const host::Device& device, const std::vector<T>& values, VkBufferUsageFlags usage) {
    host::Buffer buffer(device, values.size() * sizeof(T), usage);
    std::memcpy(buffer.data(), values.data(), values.size() * sizeof(T));
    return buffer;
}

glm::vec3 centre_of(const Scene& scene, const Part& part) {
    glm::vec3 sum{};
    for (uint32_t i = 0; i < part.index_count; ++i)
        sum += scene.vertices[scene.indices[part.first_index + i]].position / float(part.index_count);
    return sum;
}

} // namespace

ScenePass::ScenePass(const host::Device& device, VkRenderPass colour_pass, VkRenderPass depth_pass, Scene scene)
    : scene_(std::move(scene)), vertices_(buffer_of(device, scene_.vertices, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT)),
      indices_(buffer_of(device, scene_.indices, VK_BUFFER_USAGE_INDEX_BUFFER_BIT)),
      view_(device, sizeof(ViewBlock), VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT) {
    for (const Picture& picture : scene_.pictures)
        textures_
            .emplace_back(device, VkExtent2D{picture.width, picture.height}, VK_FORMAT_R8G8B8A8_SRGB,
                          VK_IMAGE_USAGE_SAMPLED_BIT, std::bit_width(std::max(picture.width, picture.height)))
            .upload(std::as_bytes(std::span(picture.rgba)));
    for (const Part& part : scene_.parts) {
        const Material& material = part.material;
        const std::vector<host::Binding> resources{{.type = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, .buffer = view_},
                                                   binding_for(device, material.base_mapping),
                                                   binding_for(device, material.emission_mapping)};
        bindings_.try_emplace({material.base_mapping, material.emission_mapping}, device, resources,
                              VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT);
        (material.cover == Material::Cover::opaque ? opaque_ : transparent_)
            .push_back({&part, centre_of(scene_, part)});
    }
    for (const Writes writes : {Writes::opaque, Writes::blended, Writes::depth})
        pipelines_.push_back(create_pipeline(device, writes == Writes::depth ? depth_pass : colour_pass,
                                             bindings_.begin()->second.layout(),
                                             {shaders::scene_vert,
                                              shaders::scene_frag,
                                              sizeof(Vertex),
                                              {{0, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(Vertex, position)},
                                               {1, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(Vertex, normal)},
                                               {2, 0, VK_FORMAT_R32G32_SFLOAT, offsetof(Vertex, uv)},
                                               {3, 0, VK_FORMAT_R32G32B32A32_SFLOAT, offsetof(Vertex, colour)},
                                               {4, 0, VK_FORMAT_R32G32_SFLOAT, offsetof(Vertex, emission_uv)}},
                                              writes,
                                              writes == Writes::depth ? VK_SAMPLE_COUNT_1_BIT : scene_samples}));
}

host::Binding ScenePass::binding_for(const host::Device& device, const Mapping& mapping) {
    constexpr std::array modes{VK_SAMPLER_ADDRESS_MODE_REPEAT, VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT,
                               VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
    Mapping any_picture = mapping;
    any_picture.picture = 0;
    host::Owned<VkSampler>& sampler = samplers_[any_picture];
    if (sampler == VK_NULL_HANDLE)
        sampler = create_sampler(device, mapping.shows_texels ? VK_FILTER_NEAREST : VK_FILTER_LINEAR,
                                 modes.at(size_t(mapping.across)), modes.at(size_t(mapping.down)));
    return {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, textures_[mapping.picture].view(), sampler};
}

VkClearColorValue ScenePass::background() const {
    return {{scene_.background.r, scene_.background.g, scene_.background.b, 1}};
}

// A cleared pixel is a point light to the letter, which no triangle is.
void ScenePass::draw_stars(VkCommandBuffer commands, VkExtent2D extent) const {
    const glm::vec2 size(extent.width, extent.height);
    const float area = glm::pi<float>() * star_radius(size) * star_radius(size);
    for (const Star& star : scene_.stars) {
        const glm::vec3 colour = glm::min(scene_.background + star.level * area, io::largest_half);
        const glm::ivec2 pixel = star.place * size;
        const VkClearAttachment light{VK_IMAGE_ASPECT_COLOR_BIT, 0, {{{colour.r, colour.g, colour.b, 1}}}};
        const VkClearRect place{{{pixel.x, pixel.y}, {1, 1}}, 0, 1};
        vkCmdClearAttachments(commands, 1, &light, 1, &place);
    }
}

glm::mat4 ScenePass::look(const Orbit& camera, const glm::mat4& projection, float seconds) {
    ViewBlock view{projection * glm::lookAt(camera.eye(), camera.target, {0, 1, 0}),
                   {camera.eye(), scene_.haze},
                   {scene_.ambient, 0}};
    for (size_t i = 0; i < std::min(scene_.lights.size(), max_lights); ++i) {
        view.light_positions[i] = {scene_.lights[i].position, 1};
        view.light_colours[i] = {scene_.lights[i].colour, 0};
    }
    std::memcpy(view_.data(), &view, sizeof view);

    for (std::vector<Placed>* parts : {&opaque_, &transparent_})
        for (Placed& placed : *parts)
            if (placed.part->motion)
                placed.model = placed.part->motion(seconds);
    std::ranges::stable_sort(transparent_, std::greater(), [&](const Placed& placed) {
        const float distance = glm::distance(glm::vec3(placed.model * glm::vec4(placed.centre, 1)), camera.eye());
        return std::isnan(distance) ? 0 : distance;
    });
    return view.view_projection;
}

void ScenePass::draw(VkCommandBuffer commands, Parts parts, Writes writes) const {
    VkBuffer vertices = vertices_;
    const VkDeviceSize start = 0;
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipelines_[size_t(writes)]);
    vkCmdBindVertexBuffers(commands, 0, 1, &vertices, &start);
    vkCmdBindIndexBuffer(commands, indices_, 0, VK_INDEX_TYPE_UINT32);
    for (const Placed& placed : parts == Parts::opaque ? opaque_ : transparent_) {
        const Part& part = *placed.part;
        const Material& m = part.material;
        const DrawBlock draw{placed.model, m.base_colour, m.emission, m.finish, m.cover};
        bindings_.at({m.base_mapping, m.emission_mapping}).bind(commands, host::bytes_of(draw));
        vkCmdDrawIndexed(commands, part.index_count, 1, part.first_index, 0, 0);
    }
}

glm::mat4 make_projection(float focal_length_mm, float sensor_width_mm, VkExtent2D extent, float near) {
    glm::mat4 projection(0);
    projection[0][0] = 2 * focal_length_mm / sensor_width_mm;
    projection[1][1] = -projection[0][0] * float(extent.width) / float(extent.height);
    projection[2][3] = -1;
    projection[3][2] = near;
    return projection;
}

} // namespace phasor::demo
