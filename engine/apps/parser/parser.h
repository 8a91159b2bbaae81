// The few things that the programs ask of CLI11, whose header is slow to compile.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>

namespace CLI {
class App;
}

namespace phasor::options {

/// Thrown after Ctrl-C, to end with the shell's usual status.
struct Interrupted {};

/// Options write to their variables, which must outlive the parse. A name without dashes is a positional argument.
class Command {
public:
    Command(const std::string& name, const std::string& description, const std::string& examples);

    Command subcommand(const std::string& name, const std::string& description, const std::string& examples);
    void text(const std::string& name, std::string& value, const std::string& help, bool required = false);
    void flag(const std::string& name, bool& value, const std::string& help);
    /// For int, float and double.
    template <typename T>
    void number(const std::string& name, std::optional<T>& value, double low, double high, const std::string& help);
    /// Stores an index into `choices`, which may be typed in any letter case.
    void choice(const std::string& name, std::optional<int>& value, std::span<const char* const> choices,
                const std::string& help);
    /// Two numbers with `separator` between them, as `pattern` shows.
    void pair(const std::string& name, std::optional<std::array<int, 2>>& value, char separator,
              const std::string& pattern, const std::string& help);
    void exclusive(const std::string& first, const std::string& second);
    void on_run(std::function<void()> action);

    /// Parses, runs, and turns any failure into one line on standard error. Returns the exit status.
    int run(int argc, const char* const* argv);

private:
    explicit Command(CLI::App* app) : app_(app) {}

    std::shared_ptr<CLI::App> owned_;
    CLI::App* app_;
};

} // namespace phasor::options
