#include "apps/demo/render/source.h"

#include "base/image/geometry.h"

#include <glm/gtc/packing.hpp>

namespace phasor::demo {
namespace {

host::Texture upload_halves(const host::Device& device, const io::Image& image) {
    std::vector<uint16_t> halves(image.values.size());
    std::transform(image.values.begin(), image.values.end(), halves.begin(), [](float value) {
        return glm::packHalf1x16(std::isfinite(value) ? std::clamp(value, -io::largest_half, io::largest_half) : 0);
    });
    host::Texture texture(device, {uint32_t(image.width), uint32_t(image.height)}, hdr_format,
                          VK_IMAGE_USAGE_SAMPLED_BIT);
    texture.upload(std::as_bytes(std::span(halves)));
    return texture;
}

class StillSource : public Source {
public:
    StillSource(const host::Device& device, const io::Shot& shot, const io::DepthSource& depth)
        : traits_(io::traits_of(shot, depth)), colour_(upload_halves(device, io::draw_sheet_into_frame(shot, depth))),
          depth_(device, colour_.extent(), VK_FORMAT_R32_SFLOAT, VK_IMAGE_USAGE_SAMPLED_BIT) {
        depth_.upload(std::as_bytes(std::span(shot.depth.values)));
        if (shot.sheet)
            apart_ = {upload_halves(device, shot.colour), host::upload_sheet(device, *shot.sheet)};
    }

    const host::Texture& colour() const override { return colour_; }
    const host::Texture* overlay() const override { return nullptr; }
    bool offers_sheet() const override { return apart_.has_value(); }
    void configure(phasor_config& config) const override {
        config.features |= PHASOR_FEATURE_ALPHA | (apart_ ? PHASOR_FEATURE_SHEET : 0);
    }
    void draw(const State&, const Setup&) override {}

    Frame frame_for(const Setup& setup, const host::Texture& output) const override {
        Frame frame = host::frame_for(VK_NULL_HANDLE, 0, colour_, depth_, output);
        if (apart_ && setup.takes_sheet()) {
            frame.colour = apart_->frame.view();
            apart_->sheet.attach(frame);
        }
        return frame;
    }

    io::ResolvedDof resolve(const State& state, const Setup& setup) const override {
        return io::resolve(setup.settings, state.depth, traits_);
    }

    float focus_at(const State& state, VkOffset2D pixel) override {
        return io::focus_on(read_depth_at(depth_, pixel), state.depth, traits_);
    }
    float pixel_aspect() const override { return traits_.pixel_aspect; }

private:
    io::ShotTraits traits_;
    /// The colour has what the sheet holds in front drawn over it.
    host::Texture colour_, depth_;
    struct Apart {
        host::Texture frame;
        host::SheetTextures sheet;
    };
    std::optional<Apart> apart_;
};

} // namespace

std::unique_ptr<Source> make_source(const host::Device& device, io::Shot shot, const io::DepthSource& depth) {
    // The window shows the frame.
    const io::Window frame = io::checked_frame(shot.colour);
    return std::make_unique<StillSource>(device, io::cut_out(std::move(shot), frame, depth), depth);
}

} // namespace phasor::demo
