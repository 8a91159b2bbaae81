#include "apps/parser/parser.h"

#include "base/names.h"
#include "base/numbers.h"

#include <CLI/CLI.hpp>

#include <csignal>

namespace phasor::options {
namespace {

template <typename T>
bool parse_whole(const std::string& text, T& value) {
    const std::optional<T> parsed = io::parse_number<T>(text);
    value = parsed.value_or(value);
    return parsed.has_value();
}

} // namespace

Command::Command(const std::string& name, const std::string& description, const std::string& examples)
    : owned_(std::make_shared<CLI::App>(description, name)), app_(owned_.get()) {
    app_->footer("Examples:\n" + examples);
    app_->set_version_flag("--version", PHASOR_VERSION);
    app_->require_subcommand(0, 1);
}

Command Command::subcommand(const std::string& name, const std::string& description, const std::string& examples) {
    return Command(app_->add_subcommand(name, description)->footer("Examples:\n" + examples)->fallthrough());
}

void Command::text(const std::string& name, std::string& value, const std::string& help, bool required) {
    app_->add_option(name, value, help)->required(required);
}

void Command::flag(const std::string& name, bool& value, const std::string& help) {
    app_->add_flag(name, value, help);
}

template <typename T>
void Command::number(const std::string& name, std::optional<T>& value, double low, double high,
                     const std::string& help) {
    const auto store = [&value, name, low, high](const std::string& text) {
        T parsed{};
        if (!parse_whole(text, parsed) || !(parsed >= T(low) && parsed <= T(high))) {
            std::ostringstream message;
            message << name << " must be a " << (std::is_integral_v<T> ? "whole " : "") << "number from " << T(low)
                    << " to " << T(high) << ", not '" << text << "'";
            throw std::runtime_error(message.str());
        }
        value = parsed;
    };
    app_->add_option_function<std::string>(name, store, help)->type_name(std::is_integral_v<T> ? "N" : "X");
}
template void Command::number(const std::string&, std::optional<int>&, double, double, const std::string&);
template void Command::number(const std::string&, std::optional<float>&, double, double, const std::string&);
template void Command::number(const std::string&, std::optional<double>&, double, double, const std::string&);

void Command::choice(const std::string& name, std::optional<int>& value, std::span<const char* const> choices,
                     const std::string& help) {
    const std::string all = CLI::detail::join(choices, "|");
    const auto store = [&value, name, choices, all](const std::string& text) {
        const std::optional<size_t> found = io::find_name(choices, text);
        if (!found)
            throw std::runtime_error(name + " must be " + all + ", not '" + text + "'");
        value = int(*found);
    };
    app_->add_option_function<std::string>(name, store, help)->type_name(all);
}

void Command::pair(const std::string& name, std::optional<std::array<int, 2>>& value, char separator,
                   const std::string& pattern, const std::string& help) {
    const auto store = [&value, name, separator, pattern](const std::string& text) {
        const size_t at = text.find(separator, 1);
        std::array<int, 2> parsed{};
        if (at == std::string::npos || !parse_whole(text.substr(0, at), parsed[0]) ||
            !parse_whole(text.substr(at + 1), parsed[1]))
            throw std::runtime_error(name + " must be two whole numbers, as " + pattern + ", not '" + text + "'");
        value = parsed;
    };
    app_->add_option_function<std::string>(name, store, help)->type_name(pattern);
}

void Command::exclusive(const std::string& first, const std::string& second) {
    app_->get_option(first)->excludes(second);
}

void Command::on_run(std::function<void()> action) {
    app_->callback(std::move(action));
}

int Command::run(int argc, const char* const* argv) {
#ifdef __linux__
    // With no desktop, Mesa's layer for choosing a device looks for Wayland and complains.
    if (!std::getenv("XDG_RUNTIME_DIR"))
        setenv("NODEVICE_SELECT", "1", 0);
    std::signal(SIGXFSZ, SIG_IGN); // A limit on file size then fails the write, as a full disk does.
#endif
    const auto fail = [this](const std::string& cause, int status) {
        std::cerr << app_->get_name() << ": " << cause.substr(0, cause.find('\n')) << '\n';
        return status;
    };
    try {
        app_->parse(argc, argv);
        if (app_->get_subcommands().empty() && !app_->get_subcommands({}).empty())
            return fail("name a command; --help lists them", 2);
        return std::cout.flush() ? 0 : fail("standard output cannot be written", 1);
    } catch (const CLI::Success& request) {
        return app_->exit(request);
    } catch (const CLI::ParseError& error) {
        return fail(error.what(), 2);
    } catch (const Interrupted&) {
        return fail("interrupted; nothing was written", 130);
    } catch (const std::bad_alloc&) {
        return fail("the computer has too little memory", 1);
    } catch (const std::exception& error) {
        return fail(error.what(), 1);
    }
}

} // namespace phasor::options
