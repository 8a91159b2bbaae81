// Exact mode: the layers of a fine ladder go through the article's passes in batches, and are laid over one another.
#pragma once

#include "core/effect/exact_ladder.h"

namespace phasor::effect {

class ExactLayers {
public:
    explicit ExactLayers(const phasor_setup& setup) : setup_(setup) {}
    /// To those of the default mode.
    void add_resources(std::vector<Resource>& resources) const;

    /// The default mode's first passes find the radii and the hole fill. This ladder leaves no foreground to their
    /// focus layer, so all of it is filled behind.
    static Ladder ladder_for_fill();

    void update(const kernel::Kernel& kernel, const phasor_dof& dof, Extent viewport, ApertureScale scale);
    void add_to(PassList& frame) const;
    void add_specimen(PassList& frame) const;

private:
    struct Batch {
        int first_job = 0;
        /// At most, in one horizontal pass.
        uint64_t fetches = 0;
    };

    /// Returns the words of PATCHES that they take.
    int place_stacks();
    void place_layers(int first_word);
    void add_batch(PassList& frame, int index, const Batch& batch, int components) const;
    void add_passes(PassList& frame, const std::vector<Batch>& batches, int components) const;

    phasor_setup setup_;
    ExactLadder ladder_;
    Extent viewport_{};
    gpu::ExactLayers table_{};
    std::vector<Batch> batches_;
};

} // namespace phasor::effect
