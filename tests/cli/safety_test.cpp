// No command loses a file, or spends much on one that it must refuse.
#include "cli/cli_fixture.h"
#include "support/raw_files.h"

#include <csignal>

#include <sys/wait.h>
#include <unistd.h>

namespace phasor::test::safety_tests {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

TEST_F(Cli, NoOutputReplacesAnInputOrAReadOnlyFile) {
    io::write_file("lens.json", R"({"version": 1, "focus": 0.3, "infinity_radius": 4, "aperture_image": "hole.exr"})");
    io::write_file("rim.csv", "0,1\n1,1\n");
    succeed("for n in hole sheet locked f.1 f.2 f.11; do cp light.exr $n.exr; done; chmod 444 locked.exr; "
            "ln -s light.exr soft.exr; ln light.exr hard.exr; ln -s . here; ln -s lens.json lens.png; "
            "cp \"$ASSETS/kernels/article-2.json\" k.json; ln k.json k.png");
    const std::string before = succeed("cksum *.exr *.json *.csv");
    // With no device, a command that got as far as its work would fail for that.
    const std::string blur = "VK_ICD_FILENAMES=none phasor blur light.exr --radius 2 -o ";
    const std::string dof = "VK_ICD_FILENAMES=none phasor dof --depth depth.exr --settings lens.json ";
    const std::string demo = "VK_ICD_FILENAMES=none phasor-demo light.exr --depth depth.exr --headless --screenshot ";
    for (const std::string& command :
         {blur + "./light.exr", blur + "soft.exr", blur + "hard.exr", blur + "here/light.exr",
          blur + "k.png --kernel k.json", dof + "light.exr -o depth.exr", dof + "light.exr -o hole.exr",
          dof + "light.exr -o lens.png", dof + "light.exr -o sheet.exr --sheet sheet.exr",
          dof + "'f.#.exr' -o 'f.#.exr' --frames 1-2", dof + "'f.#.exr' -o 'f.1#.exr' --frames 1-11",
          dof + "f.2.exr -o 'f.#.exr' --frames 1-2", demo + "depth.exr", demo + "soft.exr",
          "phasor design --components 1 --profile rim.csv -o rim.csv"s, "phasor kernel --kernel k.json --plot k.png"s})
        expect_refusal(command, "would replace the input");
    for (const std::string& command :
         {blur, demo, dof + "light.exr -o ", "phasor design --components 1 -o "s, "phasor kernel --plot "s})
        expect_refusal(command + "locked.exr", "read-only");
    EXPECT_EQ(succeed("cksum *.exr *.json *.csv"), before);
}

TEST_F(Cli, ASignalDuringAWriteLeavesTheOldFileAndNoOther) {
    io::write_file("old.txt", "old");
    for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
        const pid_t child = fork();
        if (child == 0) {
            std::signal(number, SIG_DFL);
            io::replace_file("old.txt", [&](const io::Path& temporary) {
                io::overwrite(temporary, "new");
                std::raise(number);
            });
            _exit(0);
        }
        int status = 0;
        waitpid(child, &status, 0);
        EXPECT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == number) << number;
        EXPECT_EQ(bytes_of("old.txt"), "old");
        EXPECT_THAT(succeed("ls -A"), testing::Not(HasSubstr(".phasor")));
    }
}

TEST_F(Cli, ASequenceNumbersOnlyItsFilesAndNamesEachCauseOnce) {
    const std::string flags = " --depth 'take#2/depth.exr' --focus 0.25 --infinity-radius 2 --frames 1-240";
    succeed("mkdir 'take#2'; cp depth.exr 'take#2'; cp light.exr 'take#2/f.2.exr'");
    expect_refusal("phasor dof 'take#2/g.#.exr' -o 'o.#.exr'" + flags, "take#2/g.1.exr: cannot be opened");
    expect_refusal("phasor dof 'take#2/f.#.exr' -o 'take#2/o.exr'" + flags, "needs #");
    const Outcome outcome = shell("phasor dof 'take#2/f.#.exr' -o 'take#2/o.#.exr'" + flags);
    EXPECT_THAT(outcome.error, HasSubstr("239 of 240 frames failed: 1, 3-240"));
    EXPECT_LE(std::ranges::count(outcome.error, '\n'), 4) << outcome.error;
    EXPECT_TRUE(std::filesystem::exists("take#2/o.2.exr"));
}

TEST_F(Cli, ASmallFileThatClaimsMuchIsRefusedInLittleMemory) {
    const auto small = [](const std::string& name, const OIIO::ImageSpec& spec) {
        write_raw(name, spec, [](int, int, int) { return 0.5f; });
        return bytes_of(name);
    };
    const OIIO::ImageSpec plain = header_for(16, 16, {"R", "G", "B"}, OIIO::TypeUInt8);
    OIIO::ImageSpec progressive = plain;
    progressive["jpeg:progressive"] = 1;
    OIIO::ImageSpec element = header_for(16, 16, {"R", "G", "B", "A"});
    element.full_width = element.full_height = 16384;
    const auto changed = [](std::string bytes, const std::string& mark, size_t offset, const std::string& sides) {
        return bytes.replace(bytes.find(mark) + offset, sides.size(), sides);
    };
    const std::string png = with_chunk(small("a.png", plain), "IHDR", "\0\0\x40\0\0\0\x40\0\x08\2\0\0\1"s).erase(8, 25);
    const std::pair<const char*, std::string> files[] = {
        {"interlaced.png", png},
        {"plain.jpg", changed(small("a.jpg", plain), "\xff\xc0", 5, "\x40\0\x40\0"s)},
        {"progressive.jpg", changed(small("a.jpg", progressive), "\xff\xc2", 5, "\x40\0\x40\0"s)},
        {"a.webp", changed(small("a.webp", plain), "\x9d\1\x2a", 3, "\xff\x3f\xff\x3f")},
        {"a.gif", changed(small("a.gif", plain), "GIF", 6, "\0\x40\0\x40"s)},
        {"a.heic",
         changed(bytes_of(PHASOR_SOURCE_DIR "/tests/fuzz/seeds/portrait.heic"), "ispe", 8, "\0\0\x40\0\0\0\x40\0"s)},
        {"a.pfm", "PF\n16384 16384\n-1.0\n0000"},
        {"a.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 16384 +X 16384\n0000"},
        {"element.exr", small("a.exr", element)}};
    for (const auto& [name, bytes] : files) {
        io::write_file(name, bytes);
        // Past this many kilobytes the program gets no memory, and would fail with another cause.
        expect_refusal("ulimit -d 400000; phasor blur -o out.png --radius 2 "s + name, "the limit");
    }
}

} // namespace
} // namespace phasor::test::safety_tests
