// Drives the real window with xdotool. CTest runs this under Xvfb, which keeps its screen in $PHASOR_SCREEN.
#include "io/colour.h"
#include "io/image_file.h"
#include "support/images.h"
#include "support/shell.h"

#include <thread>

namespace phasor::test {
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
    /// Holds the button until the title shows that it was seen, however slow a frame is.
    static void press(int x, int y, const std::string& words) {
        succeed("xdotool mousemove " + std::to_string(x) + " " + std::to_string(y) + " sleep 1 mousedown 1");
        EXPECT_TRUE(title_shows(words)) << words;
        succeed("xdotool mouseup 1 mousemove 480 595");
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

TEST_F(Window, SliderClickAndResizeChangeThePicture) {
    const io::Window lights{300, 100, 340, 70};
    const io::Window subject{430, 300, 220, 110};
    ASSERT_TRUE(eventually([&] { return sharpness(grab(subject)) > 0.2; }));
    const io::Image even_discs = grab(lights);
    press(680, 43, " 1 components");
    EXPECT_TRUE(eventually([&] { return largest_difference(grab(lights), even_discs) > 0.05; }));
    EXPECT_GT(sharpness(grab(subject)), 0.2);

    succeed("xdotool mousemove 40 400 sleep 1 mousedown 1 sleep 1 mouseup 1"); // A house down the street.
    EXPECT_TRUE(eventually([&] { return sharpness(grab(subject)) < 0.1; }));

    const io::Window beyond{970, 610, 100, 80};
    const io::Image desktop = grab(beyond);
    succeed("for n in 1 9 3 7 2 8 4; do xdotool search --name Phasor windowsize ${n}17 ${n}3 sleep 0.05; done");
    succeed("w=$(xdotool search --name Phasor); xdotool windowunmap $w sleep 1 windowmap $w windowsize $w 1100 700 "
            "windowmove $w 0 0");
    EXPECT_TRUE(title_shows("1100x700"));
    EXPECT_TRUE(eventually([&] { return mean_difference(grab(beyond), desktop) > 0.02; }));
}

} // namespace
} // namespace phasor::test
