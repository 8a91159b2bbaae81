#include "support/shell.h"

#include <fstream>
#include <random>

#include <sys/wait.h>

namespace phasor::test {

namespace fs = std::filesystem;

InScratchFolder::InScratchFolder()
    : before_(fs::current_path()),
      folder_(fs::temp_directory_path() / ("phasor-test-" + std::to_string(std::random_device()()))) {
    fs::create_directory(folder_);
    fs::current_path(folder_);
}

InScratchFolder::~InScratchFolder() {
    std::error_code ignored;
    fs::current_path(before_, ignored);
    fs::remove_all(folder_, ignored);
}

std::string InScratchFolder::bytes_of(const io::Path& path) {
    std::ifstream stream(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(stream), {}};
}

InScratchFolder::Outcome InScratchFolder::shell(const std::string& command) {
    const std::string line = "export PATH='" PHASOR_PROGRAM_DIR "':\"$PATH\" ASSETS='" PHASOR_SOURCE_DIR "/assets'; (" +
                             command + ") >stdout.txt 2>stderr.txt";
    const int status = std::system(line.c_str());
    return {WEXITSTATUS(status), bytes_of("stdout.txt"), bytes_of("stderr.txt")};
}

std::string InScratchFolder::succeed(const std::string& command) {
    const Outcome outcome = shell(command);
    EXPECT_EQ(outcome.status, 0) << command << '\n' << outcome.out << outcome.error;
    EXPECT_THAT(outcome.error, testing::Not(testing::HasSubstr("validation:")));
    return outcome.out;
}

} // namespace phasor::test
