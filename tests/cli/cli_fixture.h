// A light and its depth in a scratch folder, for the command line.
#pragma once

#include "files/formats/image_file.h"
#include "support/images.h"
#include "support/shell.h"

namespace phasor::test {

class Cli : public InScratchFolder {
protected:
    Cli() {
        io::write_image("light.exr", paint(96, 96, [](int x, int y) { return grey(x == 48 && y == 48 ? 100 : 0); }));
        io::write_image("depth.exr", paint(96, 96, [](int x, int) { return grey(x < 8 ? 0.25f : 0.5f); }));
    }
    static double radius_from(const std::string& flags, const std::string& map = "depth.exr") {
        succeed("phasor dof light.exr --depth " + map + " -o out.exr --validate " + flags);
        return measure_spot(io::read_image("out.exr")).radius_x;
    }
    /// Expects one line that holds `words`.
    static void expect_refusal(const std::string& command, const std::string& words) {
        const Outcome outcome = shell(command);
        EXPECT_THAT(outcome.status, testing::AnyOf(1, 2)) << command;
        EXPECT_THAT(outcome.error, testing::HasSubstr(words)) << command;
        EXPECT_EQ(std::ranges::count(outcome.error, '\n'), 1) << outcome.error;
    }
};

} // namespace phasor::test
