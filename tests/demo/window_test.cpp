// Drives the real window with xdotool. CTest runs this under Xvfb, which keeps its screen in $PHASOR_SCREEN.
#include "base/image/grading.h"
#include "files/formats/image_file.h"
#include "support/images.h"
#include "support/shell.h"

#include <thread>

namespace phasor::test::window_tests {
namespace {

class Window : public InScratchFolder {
protected:
    void SetUp() override {
        ASSERT_NE(std::getenv("PHASOR_SCREEN"), nullptr) << "run this through CTest";
        shell("phasor-demo --paused --validate --size 960x600 >demo.log 2>&1 & echo $! >pid");
        ASSERT_TRUE(title_shows("960x600"));
        succeed("xdotool search --name Phasor windowmove 0 0 windowfocus");
    }
    void TearDown() override {
        EXPECT_EQ(shell("kill $(cat pid)").status, 0) << "the demo had ended";
        // A window manager's resize can land between asking for the surface's size and making the swapchain.
        EXPECT_EQ(shell("grep -v VUID-VkSwapchainCreateInfoKHR-imageExtent demo.log").out, "");
    }

    static bool eventually(const std::function<bool()>& condition) {
        for (int attempt = 0; attempt < 300; ++attempt) {
            if (condition())
                return true;
            std::this_thread::sleep_for(std::chrono::milliseconds(200));
        }
        return false;
    }
    static bool title_shows(const std::string& words) {
        return eventually(
            [&] { return shell("xdotool search --name Phasor getwindowname").out.find(words) != std::string::npos; });
    }
    /// Slowly enough for a frame to see each step.
    static void click(int x, int y) {
        succeed("xdotool mousemove " + std::to_string(x) + " " + std::to_string(y) +
                " sleep 0.5 mousedown 1 sleep 0.5 mouseup 1 sleep 0.5 mousemove 1270 790");
    }

    /// A part of the screen. The file is in XWD's format: a big-endian header, a colour map, then BGRX.
    static io::Image grab(const io::Window& part) {
        const std::string file = bytes_of(std::getenv("PHASOR_SCREEN"));
        const auto byte = [&](size_t at) { return size_t(uint8_t(file.at(at))); };
        const auto field = [&](size_t i) { return byte(4 * i + 1) << 16 | byte(4 * i + 2) << 8 | byte(4 * i + 3); };
        return paint(part.width, part.height, [&](int x, int y) {
            const size_t at = field(0) + 12 * field(19) + size_t(y + part.y) * field(12) + 4 * size_t(x + part.x);
            return Rgba{float(byte(at + 2)) / 255, float(byte(at + 1)) / 255, float(byte(at)) / 255, 1};
        });
    }
    /// The largest step between neighbours, averaged over the rows.
    static double sharpness(const io::Image& image) {
        double sum = 0;
        for (int y = 0; y < image.height; ++y) {
            float steepest = 0;
            for (int x = 1; x < image.width; ++x)
                steepest = std::max(steepest, std::abs(image.at(x, y)[1] - image.at(x - 1, y)[1]));
            sum += steepest;
        }
        return sum / image.height;
    }
};

TEST_F(Window, ClickSaveKernelViewAndResize) {
    const io::Window subject{290, 400, 200, 40};
    ASSERT_TRUE(eventually([&] { return sharpness(grab(subject)) > 0.2; }));
    ASSERT_TRUE(eventually([&] { return shell("xdotool search --name working").out.empty(); }));
    click(30, 290); // A house down the street.
    EXPECT_TRUE(eventually([&] { return sharpness(grab(subject)) < 0.1; }));

    // The name that is offered is free. One that is typed and taken brings a question, and only Replace replaces.
    const auto save_settings = [] {
        click(25, 16);
        click(60, 95);
    };
    save_settings();
    succeed("xdotool key Return");
    ASSERT_TRUE(eventually([] { return std::filesystem::exists("phasor-settings.json"); }));
    io::write_file("mine.json", "precious");
    save_settings();
    succeed("xdotool type mine; xdotool sleep 0.5 key Return sleep 1");
    EXPECT_EQ(bytes_of("mine.json"), "precious");
    click(430, 292);
    EXPECT_TRUE(eventually([] { return bytes_of("mine.json") == bytes_of("phasor-settings.json"); }));

    // A picture at rest takes no time of the processor. These are its ticks in user mode and in the kernel.
    const auto ticks = [] { return succeed("cut -d ' ' -f 14,15 /proc/$(cat pid)/stat"); };
    EXPECT_TRUE(eventually([&] {
        const std::string before = ticks();
        std::this_thread::sleep_for(std::chrono::seconds(1));
        return ticks() == before;
    }));
    succeed("xdotool keydown ctrl sleep 0.3 keydown z sleep 0.1 keyup z sleep 0.3 keyup ctrl");
    EXPECT_TRUE(title_shows("focus 2.70\n")) << "the click was not undone";

    const io::Window rings{20, 70, 150, 150};
    click(160, 16);
    ASSERT_TRUE(title_shows("2 components, exact, focus 2.40\n"));
    const io::Image two = grab(rings);
    succeed("xdotool key 1");
    EXPECT_TRUE(title_shows("1 components, exact, focus 2.40\n"));
    EXPECT_TRUE(eventually([&] { return largest_difference(grab(rings), two) > 0.1; }));
    succeed("xdotool key e");
    EXPECT_TRUE(title_shows("1 components, focus"));

    const io::Window beyond{970, 610, 100, 80};
    const io::Image desktop = grab(beyond);
    succeed("for n in 1 9 3 7 2 8 4; do xdotool search --name Phasor windowsize ${n}17 ${n}3 sleep 0.05; done");
    succeed("w=$(xdotool search --name Phasor); xdotool windowunmap $w sleep 1 windowmap $w windowsize $w 1100 700 "
            "windowmove $w 0 0");
    EXPECT_TRUE(title_shows("1100x700"));
    EXPECT_TRUE(eventually([&] { return mean_difference(grab(beyond), desktop) > 0.02; }));
}

} // namespace
} // namespace phasor::test::window_tests
