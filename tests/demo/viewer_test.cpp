#include "demo/viewer_fixture.h"
#include "support/raw_files.h"

namespace phasor::test::viewer_tests {
namespace {

using Kind = demo::FileRequest::Kind;

using Content = demo::Viewer::Content;

using SlowViewer = Viewer;

TEST_F(Viewer, OpensAPairAndSavesWhatTheCommandLineReads) {
    io::write_image("photo.exr", noise(160, 90, 1));
    io::write_image("map.exr", paint(160, 90, [](int x, int) { return grey(x < 120 ? 2 : 9); }));
    viewer.open({"map.exr", "photo.exr"});
    EXPECT_EQ(viewer.renderer.focus_at(viewer.state, viewer.placement().to_frame({300, 90})), 9);
    viewer.state.zoom = 4;
    EXPECT_EQ(viewer.renderer.focus_at(viewer.state, viewer.placement().to_frame({300, 90})), 2);
    viewer.state.settings.tone_map = io::ToneMap::clip;
    io::write_image("slit.png", paint(30, 10, [](int, int) { return grey(1); }));
    viewer.carry_out({Kind::open_aperture, "slit.png"});
    for (const Kind kind : {Kind::screenshot, Kind::hdr_frame, Kind::save_settings})
        viewer.carry_out({kind, "saved"});
    succeed("phasor dof photo.exr --depth map.exr --settings saved.json -o cli.exr");
    EXPECT_LT(largest_difference(io::read_image("cli.exr"), io::read_image("saved.exr")), 0.005);
    // The screenshot is the whole frame, however it is zoomed.
    EXPECT_LT(largest_difference(io::read_image("saved.png"), io::read_image("saved.exr")), 0.01);
    viewer.state.settings.dof.focus = 77;
    viewer.open({"saved.json"});
    EXPECT_EQ(viewer.state.settings.dof.focus, 2);
    EXPECT_EQ(int(io::read_settings("saved.json").frame_height), io::read_image("saved.exr").height);
}

TEST_F(Viewer, OpensWhatTheCommandLineOpens) {
    viewer.open({PHASOR_SOURCE_DIR "/tests/fuzz/seeds/portrait.heic"});
    EXPECT_NEAR(viewer.renderer.focus_at(viewer.state, {0.9f, 0.5f}).value_or(0), 5, 0.2);

    io::Image plate = paint(40, 40, [](int, int) { return Rgba{0.5f, 0.25f, 0.25f, 1}; });
    plate.display.width = 30;
    plate.pixel_aspect = 2;
    plate.space = io::ColourSpace::linear(p3_primaries);
    io::write_image("plate.exr", plate);
    write_raw("map.png", header_for(40, 40, {"R", "G", "B"}, OIIO::TypeUInt8),
              [](int, int, int c) { return c == 0 ? 0.5f : 0.5f * float(c % 2) + 0.5f; });
    EXPECT_FAILS(viewer.open({"map.png", "plate.exr"}), "--depth-kind");
    viewer.state.next_depth = {.kind = io::DepthKind::disparity};
    viewer.open({"map.png", "plate.exr"});
    EXPECT_FAILS(viewer.carry_out({Kind::screenshot, "map.png", true}), "would replace the input");
    EXPECT_THAT(viewer.state.message, testing::HasSubstr("jet"));
    EXPECT_EQ(viewer.renderer.shown_size(), glm::vec2(60, 40));
    viewer.carry_out({Kind::hdr_frame, "saved"});
    EXPECT_NEAR(io::read_image("saved.exr").values[0], 0.25 + 0.25 * 1.2249, 0.005);
}

TEST_F(Viewer, EachKindOfFileHasItsOwnNameAndNoneIsReplacedUnasked) {
    for (const Kind kind : {Kind::save_settings, Kind::save_kernel, Kind::save_kernel})
        viewer.carry_out({kind, demo::describe(kind).unused_name(".")});
    EXPECT_EQ(succeed("LC_ALL=C ls *.json"), "phasor-kernel-2.json\nphasor-kernel.json\nphasor-settings.json\n");
    EXPECT_FAILS(viewer.carry_out({Kind::save_kernel, "phasor-settings"}), "exists already");
    EXPECT_FALSE(io::parse_file("phasor-settings.json", io::holds_only_kernel));
    viewer.carry_out({Kind::save_kernel, "phasor-settings", true});
    EXPECT_TRUE(io::parse_file("phasor-settings.json", io::holds_only_kernel));
}

TEST_F(SlowViewer, EachLookIsItsOwnAndResetUndoesIt) {
    const io::Image plain = viewer.draw_picture();
    for (const demo::Look& look : std::span(demo::looks).subspan(1)) {
        viewer.choose(look);
        viewer.await_workshop();
        EXPECT_GT(mean_difference(viewer.draw_picture(), plain), 0.003) << look.name;
        for (const demo::Look& other : demo::looks)
            EXPECT_EQ(other.describes(viewer.state.settings, viewer.workshop.brief().profile), &other == &look);
    }
    viewer.reset();
    EXPECT_TRUE(viewer.draw_picture().values == plain.values);
}

TEST_F(Viewer, ThePinnedSideStaysAsItWas) {
    const io::Image before = viewer.draw_picture();
    viewer.state.toggle_pin();
    viewer.state.settings.lens.focal_length_mm = 90;
    viewer.state.settings.exposure_stops = 1;
    const io::Image split = viewer.draw_picture();
    viewer.state.toggle_pin();
    const io::Image after = viewer.draw_picture();
    ASSERT_GT(mean_difference(before, after), 0.02);
    const io::Image expected = paint(320, 180, [&](int x, int y) {
        const float* pixel = (x < 160 ? before : after).at(x, y);
        return Rgba{pixel[0], pixel[1], pixel[2], 1};
    });
    EXPECT_EQ(largest_difference(split, expected), 0);
}

TEST_F(Viewer, EachViewComesBackAsItWasLeftAndADesignedKernelGoesAlong) {
    io::Settings& settings = viewer.state.settings;
    settings.dof.blades = 5;
    viewer.show(Content::kernel_view);
    EXPECT_EQ(settings.dof.blades, 0);
    viewer.show(Content::street);
    EXPECT_EQ(settings.dof.blades, 5);
    EXPECT_FALSE(settings.kernel) << "the kernel view's own kernel came along";

    viewer.show(Content::kernel_view);
    viewer.workshop.request({.profile = {"ring", {}}, .components = 2});
    viewer.show(Content::street); // Before the designer has finished.
    viewer.await_workshop();
    const kernel::Kernel ring = viewer.state.designed.kernel;
    EXPECT_LT(ring(0), 0.3);
    EXPECT_EQ(viewer.state.running_kernel(), ring);

    io::write_image("photo.exr", noise(160, 90, 1));
    io::write_image("map.exr", paint(160, 90, [](int x, int) { return grey(x < 120 ? 2 : 9); }));
    viewer.open({"photo.exr", "map.exr"});
    std::filesystem::remove("photo.exr");
    settings.dof.focus = 9;
    viewer.show(Content::street);
    EXPECT_EQ(viewer.file_name(), "photo.exr");
    EXPECT_FALSE(viewer.renderer.shows_still());
    viewer.show(Content::file);
    EXPECT_EQ(viewer.renderer.frame_size(), glm::vec2(160, 90));
    EXPECT_EQ(settings.dof.focus, 9);
    EXPECT_EQ(viewer.state.running_kernel(), ring);
}

TEST_F(Viewer, UndoAndRedoGoThroughTheLensAndTheKernel) {
    const Dof& dof = viewer.state.settings.dof;
    EXPECT_FALSE(viewer.history().can_undo());
    viewer.state.settings.dof.spherical = 0.5f;
    viewer.note_changes();
    viewer.workshop.request({.profile = {"soap", {}}, .components = 2});
    viewer.state.settings.kernel = viewer.state.designed;
    viewer.note_changes();
    viewer.await_workshop(); // Its progress makes no steps.
    viewer.note_changes();
    const std::optional soap = viewer.state.running_kernel();
    viewer.reset();

    viewer.undo();
    EXPECT_EQ(viewer.state.running_kernel(), soap);
    EXPECT_EQ(viewer.workshop.brief().profile.name, "soap");
    viewer.undo();
    EXPECT_FALSE(viewer.state.running_kernel());
    EXPECT_EQ(dof.spherical, 0.5f);
    viewer.undo();
    EXPECT_EQ(dof.spherical, 0);
    EXPECT_FALSE(viewer.history().can_undo());
    viewer.redo();
    viewer.redo();
    EXPECT_EQ(viewer.state.running_kernel(), soap);
    viewer.state.settings.dof.swirl = 1;
    viewer.redo();
    EXPECT_EQ(dof.swirl, 1);
    EXPECT_FALSE(viewer.history().can_redo());
}

TEST_F(Viewer, APausedPictureComesToRestOnceTheAutofocusHasArrived) {
    viewer.state.animate = false;
    viewer.state.settings.dof.autofocus = VK_TRUE;
    int frames = 0;
    for (; !viewer.is_at_rest() && frames < 20; ++frames) {
        viewer.pass_time(0.25f);
        viewer.draw_picture();
    }
    EXPECT_THAT(frames, testing::AllOf(testing::Gt(4), testing::Lt(10)));
}

TEST_F(SlowViewer, TheUpscaledStreetStaysSteadyUnderJitter) {
    viewer.lay_out({640, 360}, {{}, {640, 360}});
    viewer.state.animate = false;
    const io::Image native = viewer.draw_picture();
    viewer.state.upscaled = true;
    const auto flicker = [&] {
        io::Image last = viewer.draw_picture();
        double sum = 0;
        for (int frame = 0; frame < 4; ++frame) {
            viewer.pass_time(0.02f);
            const io::Image next = viewer.draw_picture();
            sum += mean_difference(std::exchange(last, next), next) / 4;
        }
        EXPECT_LT(mean_difference(last, native), 0.01);
        return sum;
    };
    const double separated = flicker();
    viewer.state.settings.dof.unmix_edges = VK_FALSE;
    const double unseparated = flicker();
    std::printf("flicker %.5f, and %.5f unseparated\n", separated, unseparated);
    EXPECT_THAT(separated, testing::AllOf(testing::Gt(0), testing::Lt(0.7 * unseparated)));
}

TEST_F(Viewer, DesignerFollowsTheLatestBrief) {
    viewer.workshop.request({.components = 8, .transition = 0.5});
    viewer.workshop.request({.components = 2});
    while (viewer.workshop.entries()[1].progress < 1)
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    EXPECT_NEAR(viewer.workshop.entries()[1].figures.ripple, 0.07593, 0.0002);
}

} // namespace
} // namespace phasor::test::viewer_tests
