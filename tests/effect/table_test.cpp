// The public header and the manual say what the table of settings does.
#include "apps/describe/manual.h"
#include "base/files.h"

#include <phasor/settings.hpp>

#include <gmock/gmock.h>

#include <regex>

namespace phasor::test::table_tests {
namespace {

/// For each number of a struct in <phasor/settings.h>, the comment behind it.
std::map<std::string, std::string> comments_in(const std::string& name) {
    const std::string header = io::read_text(PHASOR_SOURCE_DIR "/engine/include/phasor/settings.h");
    const size_t start = header.find("typedef struct " + name + " {");
    std::istringstream lines(header.substr(start, header.find("} " + name + ";") - start));
    const std::regex member(R"(    (?!PHASOR_RECT)\w+ (\w+)(?:\[\d\])?; *(?:/\* (.*) \*/)?)");
    std::map<std::string, std::string> comments;
    for (std::string line; std::getline(lines, line);)
        if (std::smatch found; std::regex_match(line, found, member) && found[1] != "struct_size")
            comments[found[1]] = found[2];
    return comments;
}

TEST(Table, TheHeaderHasEachSettingWithItsRangeAndItsDefaultAndNoOther) {
    const std::map<std::string, settings::Table> tables{
        {"phasor_dof", settings::of_dof}, {"phasor_lens", settings::of_lens}, {"phasor_blur", settings::of_blur}};
    for (const auto& [name, table] : tables) {
        std::map<std::string, std::string> expected;
        for (const settings::Setting& setting : table)
            if (!std::string_view(setting.name).starts_with("frame_window."))
                expected[setting.name] = describe::summary_of(setting);
        EXPECT_THAT(comments_in(name), testing::ContainerEq(expected)) << name;
    }
}

TEST(Table, TheManualsPageIsUpToDate) {
    const std::string page = io::read_text(PHASOR_SOURCE_DIR "/docs/settings.md");
    std::istringstream lines(page);
    EXPECT_EQ(describe::manual(lines), page) << "`./run settings` writes it again";
    EXPECT_THAT(page, testing::HasSubstr("| `cats_eye` | `--cats-eye` | `cats_eye` | 0 to 1 | 0 |"));
}

TEST(Table, TheHeaderHasTheProjectsVersion) {
    EXPECT_EQ(std::to_string(PHASOR_VERSION_MAJOR) + "." + std::to_string(PHASOR_VERSION_MINOR) + "." +
                  std::to_string(PHASOR_VERSION_PATCH),
              PHASOR_VERSION);
}

} // namespace
} // namespace phasor::test::table_tests
