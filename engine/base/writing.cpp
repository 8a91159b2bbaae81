#include "base/writing.h"

#include <atomic>
#include <csignal>
#include <fstream>
#include <mutex>
#include <random>

namespace phasor::io {
namespace {

namespace fs = std::filesystem;

#ifdef SIGHUP
constexpr int ending_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE};
#else
constexpr int ending_signals[] = {SIGINT, SIGTERM};
#endif

/// Holds back those signals while it lives, and then raises the one that came.
class HeldSignals {
public:
    HeldSignals() {
        for (const int number : ending_signals) {
            handlers_[number] = std::signal(number, [](int caught) { held = caught; });
            if (handlers_[number] == SIG_IGN) // As under nohup.
                std::signal(number, SIG_IGN);
        }
    }
    ~HeldSignals() {
        for (const auto& [number, handler] : handlers_)
            std::signal(number, handler);
        if (const int number = held.exchange(0))
            std::raise(number);
    }

    static inline std::atomic<int> held = 0;

private:
    static inline std::mutex handlers_mutex;
    std::lock_guard<std::mutex> lock_{handlers_mutex};
    std::map<int, void (*)(int)> handlers_;
};

auto size_and_time(const Path& path) {
    std::error_code ignored;
    return std::pair{fs::file_size(path, ignored), fs::last_write_time(path, ignored)};
}

} // namespace

void require_writable(const Path& path) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (fs::is_directory(status))
        throw file_error(path, "is a folder, not a file");
    if (path.has_parent_path() && !fs::is_directory(path.parent_path(), error))
        throw file_error(path, "cannot be written: its folder does not exist");
    if (!fs::exists(status))
        return;
    if (!fs::is_regular_file(status))
        throw file_error(path, "is not a regular file");
    // A rename asks nothing of the file that it replaces, and the system lets an administrator write to any.
    if ((status.permissions() & fs::perms::owner_write) == fs::perms::none || !std::ofstream(path, std::ios::app))
        throw file_error(path, "is read-only");
}

Inputs::Inputs(const std::vector<Path>& paths) {
    std::error_code ignored;
    for (const Path& path : paths)
        if (fs::is_regular_file(path, ignored))
            files_.emplace(size_and_time(path), path);
}

void Inputs::require_safe_to_write(const Path& output) const {
    std::error_code ignored;
    for (auto [file, end] = files_.equal_range(size_and_time(output)); file != end; ++file)
        if (fs::equivalent(file->second, output, ignored))
            throw file_error(output, "would replace the input " + file->second.string() + "; name another output");
    require_writable(output);
}

void replace_file(const Path& path, const std::function<void(const Path&)>& write) {
    require_writable(path);
    std::error_code ignored;
    const Path target = fs::is_symlink(path, ignored) ? fs::weakly_canonical(path) : path;
    const Path temporary =
        target.parent_path() / (".phasor-" + std::to_string(std::random_device()()) + extension_of(path));
    const HeldSignals signals;
    try {
        if (!std::ofstream(temporary))
            throw std::runtime_error(system_cause());
        if (fs::exists(target))
            fs::permissions(temporary, fs::status(target).permissions(), ignored);
        write(temporary);
        if (HeldSignals::held != 0)
            throw std::runtime_error("interrupted");
        fs::rename(temporary, target);
    } catch (const std::exception& error) {
        fs::remove(temporary, ignored);
        throw file_error(path, std::string("cannot be written: ") + error.what());
    }
}

void overwrite(const Path& path, std::string_view bytes) {
    std::ofstream stream(path, std::ios::binary);
    stream.write(bytes.data(), std::streamsize(bytes.size()));
    stream.close();
    if (!stream)
        throw std::runtime_error(system_cause());
}

void write_file(const Path& path, std::string_view bytes) {
    replace_file(path, [&](const Path& temporary) { overwrite(temporary, bytes); });
}

} // namespace phasor::io
