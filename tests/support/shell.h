// A scratch folder, and running programs in it.
#pragma once

#include "base/writing.h"

#include <gmock/gmock.h>

namespace phasor::test {

/// The test runs inside a new, empty folder, with the programs on its PATH and $ASSETS set.
class InScratchFolder : public testing::Test {
protected:
    struct Outcome {
        int status;
        std::string out;
        std::string error;
    };

    InScratchFolder();
    ~InScratchFolder() override;
    static Outcome shell(const std::string& command);
    /// Expects success, and returns what was printed.
    static std::string succeed(const std::string& command);
    static std::string bytes_of(const io::Path& path);

private:
    io::Path before_;
    io::Path folder_;
};

/// The statement throws with a message that holds `words`.
#define EXPECT_FAILS(statement, words)                                                                                 \
    EXPECT_THAT([&] { statement; }, testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(words)))

} // namespace phasor::test
