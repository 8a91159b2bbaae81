#include "reference/ray_tracer.h"
#include "support/gpu.h"

#include <iomanip>

namespace phasor::test::score_tests {
namespace {

using Scores = std::array<double, all_qualities.size()>;

Scores expect_floors(const std::string& name, const Scene& scene, const Scores& floors) {
    std::printf("%-12s no effect %.2f", name.c_str(), io::score(scene.shot.colour, scene.truth));
    Scores scores{};
    for (const phasor_quality quality : all_qualities) {
        const Dof dof = lens_of(scene, quality);
        const double score = scores[quality] = io::score(render(scene.shot.colour, scene.shot.depth, dof), scene.truth);
        std::printf(", %s %.2f", settings::quality_names[quality], score);
        EXPECT_GE(score, floors[quality]) << name << " at " << settings::quality_names[quality];
    }
    std::printf("\n");
    return scores;
}

TEST(Score, MeasureGivesThePublishedFiguresForNoEffect) {
    const std::array published{13.3, 19.4, 19.5};
    for (size_t i = 0; i < published.size(); ++i) {
        const Scene scene = load_scene(scene_names[i]);
        EXPECT_NEAR(io::score(scene.shot.colour, scene.truth), published[i], 0.05);
    }
}

TEST(Score, TheManualPublishesTheScoresThatAreHeld) {
    const std::string manual = io::read_text(PHASOR_SOURCE_DIR "/docs/quality.md");
    for (const phasor_quality quality : all_qualities) {
        std::ostringstream row;
        row << std::fixed << std::setprecision(1) << "| **Phasor, " << settings::quality_names[quality] << "** |";
        for (const double score : published_scores[quality])
            row << ' ' << score << " |";
        EXPECT_THAT(manual, testing::HasSubstr(row.str()));
    }
}

TEST(Score, BlenderScenesHoldTheirFloorsAndTheQualitiesKeepTheirOrder) {
    for (size_t i = 0; i < scene_names.size(); ++i) {
        Scores floors{};
        for (const phasor_quality quality : all_qualities)
            floors[quality] = published_scores[quality][i] - score_margin;
        const Scores scores = expect_floors(scene_names[i], load_scene(scene_names[i]), floors);
        // Where little is blurred by more than the first layer, the two differ by chance. High also draws more of a
        // half-hidden lamp as lights, which are not made up for their hidden part as layers are.
        EXPECT_GE(scores[PHASOR_QUALITY_HIGH], scores[PHASOR_QUALITY_MEDIUM] - 0.15) << scene_names[i];
    }
}

// Its small, bright lights show it when layers lie too far apart. With the dial at zero it scores 30.39.
TEST(SlowScore, ExactModeLosesLittleOnNightAtEightTexels) {
    const Scene scene = load_scene("night");
    Dof dof = lens_of(scene);
    dof.exact = VK_TRUE;
    const double score = io::score(render(scene.shot, dof), scene.truth);
    std::printf("%.2f dB\n", score);
    EXPECT_GT(score, 29.9);
}

TEST(SlowScore, TracedScenesHoldTheirFloors) {
    const std::array<std::array<double, 3>, 4> floors{
        {{22.12, 22.16, 21.98}, {32.78, 33.09, 32.78}, {23.52, 23.53, 23.52}, {38.54, 38.74, 39.01}}};
    for (size_t i = 0; i < traced_names.size(); ++i)
        expect_floors(traced_names[i], trace_scene(traced_names[i]), floors[i]);
}

} // namespace
} // namespace phasor::test::score_tests
