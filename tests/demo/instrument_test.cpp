// What the demo measures: the kernel view, the cut through a disc, the times, and the legends' colours.
#include "apps/demo/instruments/costs.h"
#include "apps/demo/instruments/disc_cut.h"
#include "apps/demo/panels/legend.h"
#include "demo/viewer_fixture.h"

namespace phasor::test::instrument_tests {
namespace {

TEST_F(Viewer, TheKernelViewShowsEachCountsRippleAndEachStepIsSmaller) {
    viewer.lay_out({480, 360}, {{}, {480, 360}});
    viewer.show(demo::Viewer::Content::kernel_view);
    const glm::ivec2 star = viewer.state.loupe.place * viewer.renderer.frame_size();
    io::Image before;
    double last_step = 1;
    for (const int count : {1, 2, 3, 6}) {
        viewer.set_components(count);
        viewer.await_workshop();
        const io::Image shown = viewer.draw_picture();
        if (count > 1) {
            const double step = largest_difference(shown, before);
            EXPECT_THAT(step, testing::AllOf(testing::Gt(2.0 / 255), testing::Lt(last_step))) << count;
            last_step = step;
        }
        before = shown;

        const auto design = demo::designed_profile(viewer.state.running_kernel());
        const io::Image picture = viewer.renderer.read(demo::Renderer::live, {{}, {140, 140}});
        EXPECT_LT(std::ranges::max(picture.values), 1.001);
        const demo::DiscCut cut = demo::cut_disc(picture, star + 7, design).value_or(demo::DiscCut{});
        EXPECT_NEAR(cut.radius, 20, 0.2);
        EXPECT_NEAR(cut.centre.x, star.x, 0.1);
        for (const glm::dvec2 point : cut.points) // A pixel averages over its width, which shows on the rim.
            ASSERT_NEAR(point.y, design(point.x), std::abs(point.x) < 0.8 ? 0.01 : 0.03) << count << " at " << point.x;
    }
}

TEST(Instruments, ACutShowsWhatWasRenderedAndNotWhatWasDesigned) {
    const io::Image picture = paint(100, 100, [](int x, int y) {
        const double r = std::hypot(x - 55.5, y - 40);
        return grey(0.1f + float(std::clamp(16.5 - r, 0.0, 1.0)) * (r < 4 ? 0.2f : 2.0f));
    });
    const demo::DiscCut cut = demo::cut_disc(picture, {30, 50}, demo::designed_profile({})).value_or(demo::DiscCut{});
    ASSERT_NEAR(cut.radius, 16, 0.25);
    EXPECT_NEAR(cut.centre.x, 55.5, 0.01);
    EXPECT_NEAR(cut.points[cut.points.size() / 2].y / cut.points[cut.points.size() / 2 + 10].y, 0.1, 1e-3);
    EXPECT_FALSE(demo::cut_disc(io::Image(50, 50, 0.3f), {25, 25}, demo::designed_profile({})));
}

TEST(Instruments, AnAberratedDiscIsReadAgainstItsOwnSidesDesign) {
    for (const double centre : {0.4, 1.6}) {
        const io::Image picture = paint(140, 140, [&](int x, int y) {
            const double r = std::hypot(x - 70, y - 70) / 24;
            return grey(float(0.1 + std::clamp(24 * (1 - r) + 0.5, 0.0, 1.0) * std::lerp(centre, 2 - centre, r * r)));
        });
        const demo::DiscReading reading = demo::read_disc(picture, {70, 70}, {}, 0.6);
        const demo::DiscCut cut = reading.cut.value_or(demo::DiscCut{});
        ASSERT_NEAR(cut.radius, 24, 0.3) << centre;
        EXPECT_NEAR(reading.design(0), centre / 1.6, 1e-6);
        EXPECT_NEAR(cut.points[cut.points.size() / 2].y, centre / 1.6, 0.02);
    }
}

TEST(Instruments, ADipWithinADiscIsNotItsRim) {
    const auto design = [](double place) {
        const double r = std::abs(place);
        return r > 1 ? 0.0 : r < 0.6 ? 1.3 : r < 0.75 ? 0.3 : 0.9;
    };
    const io::Image picture =
        paint(160, 160, [&](int x, int y) { return grey(float(0.1 + design(std::hypot(x - 80, y - 80) / 38.5))); });
    EXPECT_NEAR(demo::cut_disc(picture, {80, 80}, design).value_or(demo::DiscCut{}).radius, 38.5, 0.25);
}

TEST(Instruments, ADraftIsAsFineAsTheLastTimeAllows) {
    demo::DraftDial dial(false);
    dial.learn(3, 8, 0.001);
    EXPECT_EQ(dial.choose(3, 0), 16);
    EXPECT_EQ(dial.choose(3, 5), 5);
    dial.learn(3, 8, 0.03);
    EXPECT_EQ(dial.choose(3, 0), 8);
    EXPECT_LT(dial.choose(8, 0), 4);
    dial.learn(3, 8, 10);
    EXPECT_EQ(dial.choose(1, 12), 1);
}

TEST_F(Viewer, ExactModeDraftsAtOnceAndRefinesOnlyAtRest) {
    using Pace = demo::Renderer::Pace;
    demo::State& state = viewer.state;
    const demo::Renderer::Picture& live = viewer.renderer.picture(demo::Renderer::live);
    const auto make_next = [&](Pace pace) {
        do
            viewer.renderer.advance(state, nullptr, pace, std::chrono::seconds(1));
        while (viewer.renderer.progress());
    };
    state.settings.dof.exact = VK_TRUE;
    viewer.set_components(1);
    viewer.await_workshop();
    EXPECT_TRUE(viewer.renderer.must_compile(state));
    make_next(Pace::draft);
    EXPECT_FALSE(viewer.renderer.must_compile(state));
    EXPECT_TRUE(viewer.renderer.is_current(state));
    EXPECT_EQ(live.draft_texels.value_or(0), demo::DraftDial(gpu.is_software()).choose(1, 0));
    const uint64_t turn = live.turn;
    make_next(Pace::draft);
    EXPECT_EQ(live.turn, turn);
    make_next(Pace::refine);
    EXPECT_EQ(live.draft_texels, demo::real_time_texels);
    make_next(Pace::refine);
    EXPECT_TRUE(viewer.renderer.is_finished(state));
    state.moment.seconds += 1;
    make_next(Pace::refine);
    EXPECT_TRUE(live.draft_texels) << "a moving scene is not refined";
}

TEST(Instruments, TimesAreMediansOfTurnsAndGoWhenStale) {
    demo::Workshop workshop;
    workshop.adopt(kernel::Family::equal_ripple, 2);
    demo::Costs costs;
    costs.follow("small", workshop.entries());
    std::string order;
    while (const kernel::Kernel* next = costs.next()) {
        order += std::to_string(next->components.size());
        costs.add(order.size() == 1 || order.size() == 9 ? 999 : double(next->components.size()));
    }
    EXPECT_EQ(order, "11234567812345678123456781234567812345678");
    for (size_t count = 1; count <= 8; ++count)
        EXPECT_EQ(costs.median_ms(count), double(count));
    costs.follow("small", workshop.entries());
    EXPECT_TRUE(costs.median_ms(1));
    costs.follow("large", workshop.entries());
    EXPECT_FALSE(costs.median_ms(1));
}

TEST_F(Viewer, TimesGoStaleWithTheViewButNotWithTheCount) {
    const std::string key = viewer.renderer.timing_key(viewer.state);
    viewer.set_components(3);
    viewer.await_workshop();
    EXPECT_EQ(viewer.renderer.timing_key(viewer.state), key);
    viewer.state.settings.lens.f_stop = 2;
    const std::string stopped_down = viewer.renderer.timing_key(viewer.state);
    EXPECT_NE(stopped_down, key);
    viewer.lay_out({180, 320}, {{}, {180, 320}});
    EXPECT_NE(viewer.renderer.timing_key(viewer.state), stopped_down);
}

TEST(Instruments, LegendsHaveTheDebugViewsColours) {
    // At medium quality, a radius of 8 is the third rung. Between two rungs, two layers reach a tile.
    const struct {
        phasor_debug_view view;
        float radius, value;
    } cases[] = {{PHASOR_DEBUG_RADIUS, -7, -7}, {PHASOR_DEBUG_RADIUS, 15, 15}, {PHASOR_DEBUG_LAYERS, -8, -3},
                 {PHASOR_DEBUG_LAYERS, 0, 0},   {PHASOR_DEBUG_TILES, 6, 2},    {PHASOR_DEBUG_TILES, 0, 0}};
    for (const auto& [view, radius, value] : cases) {
        Dof dof = by_radius();
        dof.debug_view = view;
        const io::Image shown = render(io::Image(64, 64, 1e4f), io::Plane(64, 64, radius), dof);
        for (int c = 0; c < 3; ++c)
            EXPECT_NEAR(shown.at(21, 21)[c], demo::debug_tint(view, value)[c], 0.02) << view << ' ' << radius;
    }
}

} // namespace
} // namespace phasor::test::instrument_tests
