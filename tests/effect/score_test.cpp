#include "reference/ray_tracer.h"
#include "support/gpu.h"

namespace phasor::test {
namespace {

void expect_floors(const std::string& name, const Scene& scene, const std::array<double, 3>& floors) {
    std::printf("%-12s no effect %.2f", name.c_str(), io::score(scene.shot.colour, scene.truth));
    for (const phasor_quality quality : all_qualities) {
        Dof dof;
        dof.quality = quality;
        dof.focus = scene.focus;
        dof.infinity_radius = scene.infinity_radius;
        const double score = io::score(render(scene.shot.colour, scene.shot.depth, dof), scene.truth);
        std::printf(", %s %.2f", io::quality_names[quality], score);
        EXPECT_GE(score, floors[quality]) << name << " at " << io::quality_names[quality];
    }
    std::printf("\n");
}

TEST(Score, MeasureGivesThePublishedFiguresForNoEffect) {
    const std::array published{13.3, 19.4, 19.5};
    for (size_t i = 0; i < scene_names.size(); ++i) {
        const Scene scene = load_scene(scene_names[i]);
        EXPECT_NEAR(io::score(scene.shot.colour, scene.truth), published[i], 0.05);
    }
}

TEST(Score, BlenderScenesHoldTheirFloors) {
    expect_floors("night", load_scene("night"), {28.2, 30.0, 31.5});
    expect_floors("fence", load_scene("fence"), {27.9, 29.0, 29.5});
    expect_floors("rows", load_scene("rows"), {36.2, 38.0, 39.0});
}

TEST(Score, TracedScenesHoldTheirFloors) {
    const std::array<std::array<double, 3>, 4> floors{
        {{21.0, 21.0, 21.4}, {31.6, 31.6, 31.8}, {22.8, 23.2, 23.4}, {33.1, 33.1, 36.9}}};
    for (size_t i = 0; i < traced_names.size(); ++i)
        expect_floors(traced_names[i], trace_scene(traced_names[i]), floors[i]);
}

} // namespace
} // namespace phasor::test
