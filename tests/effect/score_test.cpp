#include "reference/ray_tracer.h"
#include "support/gpu.h"

namespace phasor::test {
namespace {

/// Returns how far high quality is above medium.
double expect_floors(const std::string& name, const Scene& scene, const std::array<double, 3>& floors) {
    std::printf("%-12s no effect %.2f", name.c_str(), io::score(scene.shot.colour, scene.truth));
    std::array<double, all_qualities.size()> scores{};
    for (const phasor_quality quality : all_qualities) {
        const Dof dof = lens_of(scene, quality);
        const double score = scores[quality] = io::score(render(scene.shot.colour, scene.shot.depth, dof), scene.truth);
        std::printf(", %s %.2f", io::quality_names[quality], score);
        EXPECT_GE(score, floors[quality]) << name << " at " << io::quality_names[quality];
    }
    std::printf("\n");
    return scores[PHASOR_QUALITY_HIGH] - scores[PHASOR_QUALITY_MEDIUM];
}

TEST(Score, MeasureGivesThePublishedFiguresForNoEffect) {
    const std::array published{13.3, 19.4, 19.5};
    for (size_t i = 0; i < published.size(); ++i) {
        const Scene scene = load_scene(scene_names[i]);
        EXPECT_NEAR(io::score(scene.shot.colour, scene.truth), published[i], 0.05);
    }
}

// Low quality's floors are the scores of AMD FidelityFX DoF.
TEST(Score, BlenderScenesHoldTheirFloorsAndHighIsNeverWorse) {
    const std::array<double, scene_names.size()> low{28.2, 27.9, 36.2, 29.2, 26.0, 32.0};
    const std::array<double, scene_names.size()> medium{31.5, 29.8, 38.8, 31.2, 34.0, 34.0};
    const std::array<double, scene_names.size()> high{31.5, 29.8, 39.0, 31.2, 34.0, 34.0};
    for (size_t i = 0; i < scene_names.size(); ++i)
        EXPECT_GE(expect_floors(scene_names[i], load_scene(scene_names[i]), {low[i], medium[i], high[i]}), 0)
            << scene_names[i];
}

TEST(Score, TracedScenesHoldTheirFloors) {
    const std::array<std::array<double, 3>, 4> floors{
        {{21.0, 21.0, 21.4}, {31.6, 31.6, 31.8}, {22.8, 23.2, 23.4}, {33.1, 33.1, 36.9}}};
    for (size_t i = 0; i < traced_names.size(); ++i)
        expect_floors(traced_names[i], trace_scene(traced_names[i]), floors[i]);
}

} // namespace
} // namespace phasor::test
