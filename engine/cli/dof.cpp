#include "cli/commands.h"
#include "cli/options.h"
#include "cli/progress.h"
#include "io/image_file.h"

#include <future>
#include <iostream>

namespace phasor::cli {
namespace {

struct Arguments {
    std::string input, output;
    std::optional<std::array<int, 2>> focus_at, frames;
    std::optional<float> focus_end;
    std::optional<int> precision;
    DepthOptions depth;
    SettingsOptions settings;
    DeviceOption device;
};

constexpr std::array<const char*, 2> precision_names{"half", "float"};

/// Replaces the last run of '#' with the frame's number, padded to its length.
std::string numbered(std::string pattern, int frame) {
    const size_t last = pattern.rfind('#');
    if (last == std::string::npos)
        return pattern;
    const size_t first = pattern.find_last_not_of('#', last) + 1;
    std::string digits = std::to_string(frame);
    digits.insert(0, std::max(last + 1 - first, digits.size()) - digits.size(), '0');
    return pattern.replace(first, last + 1 - first, digits);
}

/// Over about the square that the library's autofocus meters. The point's coordinates run from 0 to 1.
float median_round(const io::Plane& depth, const float* point) {
    const int reach = std::max(depth.height / 50, 6);
    std::vector<float> values;
    for (int y = -reach; y < reach; ++y)
        for (int x = -reach; x < reach; ++x) {
            const float value = *depth.at(std::clamp(int(point[0] * float(depth.width)) + x, 0, depth.width - 1),
                                          std::clamp(int(point[1] * float(depth.height)) + y, 0, depth.height - 1));
            values.push_back(std::isnan(value) ? INFINITY : value);
        }
    std::ranges::sort(values);
    return values[values.size() / 2];
}

float peak_of(const io::Image& image) {
    float peak = 0;
    for (size_t i = 0; i < image.values.size(); ++i)
        if (i % 4 != 3 && std::isfinite(image.values[i]))
            peak = std::max(peak, image.values[i]);
    return peak;
}

/// Renders shots on one device, and keeps its context for as long as they fit.
class Renderer {
public:
    Renderer(const Arguments& arguments, const io::Settings& settings)
        : arguments_(arguments), settings_(settings), device_(arguments.device.options()) {}

    /// `progress` runs from 0 to 1 over a sequence.
    io::Image render(io::Shot shot, double progress) {
        io::Settings settings = settings_;
        settings.dof.focus = focus_for(shot, progress);
        io::ResolvedDof dof = io::resolve(settings, arguments_.depth.source(), shot.colour.width);
        dof.delta_time = 1.0f / 24;
        host::Processor& processor = prepare(shot, dof);
        processor.load(shot.depth);
        processor.load(shot.sheet);
        return processor.apply(std::move(shot.colour), dof);
    }

private:
    float focus_for(const io::Shot& shot, double progress) {
        const io::Plane& depth = shot.depth;
        const bool linear = arguments_.depth.source().kind == io::DepthKind::linear;
        float focus = settings_.dof.focus;
        if (arguments_.focus_at) {
            const auto [x, y] = *arguments_.focus_at;
            if (x < 0 || y < 0 || x >= depth.width || y >= depth.height)
                throw std::runtime_error("--focus-at is outside the image, which is " + std::to_string(depth.width) +
                                         "x" + std::to_string(depth.height));
            focus = *depth.at(x, y);
            if (linear && !(focus > 0 && focus < 1e9f))
                throw std::runtime_error("--focus-at is on the sky, or on a pixel without depth");
        } else if (settings_.dof.autofocus) {
            // The aperture is given for one focus, and autofocus keeps it: take the first frame's.
            const float under = median_round(depth, settings_.dof.autofocus_point);
            if (!first_focus_)
                first_focus_ = under > 0 && under < 1e9f && !arguments_.settings.has("focus") ? under : focus;
            focus = *first_focus_;
        }
        if (!arguments_.focus_end || progress == 0)
            return focus;
        // A focus ring turns evenly in 1 / distance.
        const double end = *arguments_.focus_end;
        return float(linear ? 1 / std::lerp(1.0 / focus, 1 / end, progress) : std::lerp(double(focus), end, progress));
    }

    host::Processor& prepare(const io::Shot& shot, const phasor_dof& dof) {
        const io::Image& image = shot.colour;
        uint32_t features = host::features_for(dof, shot.sheet.has_value());
        for (size_t i = 3; i < image.values.size(); i += 4)
            if (image.values[i] != 1)
                features |= PHASOR_FEATURE_ALPHA;
        const float peak = dof.exposure * std::max(peak_of(image), shot.sheet ? peak_of(shot.sheet->colour) : 0);
        const bool past_halves = peak * (1 + settings_.dof.highlight_boost) > 2.5e5f || peak < 0.01f;
        if (arguments_.precision.value_or(past_halves) == 1)
            features |= PHASOR_FEATURE_FLOAT32;

        const VkExtent2D extent{uint32_t(image.width), uint32_t(image.height)};
        if (!processor_ || (features & ~processor_->config().features) != 0 ||
            processor_->viewport.extent.width != extent.width || processor_->viewport.extent.height != extent.height) {
            processor_.reset();
            processor_ = std::make_unique<host::Processor>(device_, extent, features, settings_.dof.quality);
            run_in_parts(*processor_);
        }
        return *processor_;
    }

    const Arguments& arguments_;
    const io::Settings& settings_;
    host::Device device_;
    std::unique_ptr<host::Processor> processor_;
    std::optional<float> first_focus_;
};

void save(const io::Path& path, io::Image image, const io::Settings& settings) {
    io::develop(image, settings.exposure_stops, settings.tone_map);
    io::write_image(path, image);
}

/// Reads the next frame and writes the last while this one renders. A failed frame does not stop the rest.
void run_sequence(const Arguments& arguments, const io::Settings& settings, int first, int last) {
    if (first < 0 || last < first || last > 99999999)
        throw std::runtime_error("--frames must rise, from 0 to at most 99999999");
    if (arguments.output.find('#') == std::string::npos)
        throw std::runtime_error("with --frames, the output's name needs # where the frame number goes");
    const auto read = [&](int frame) {
        io::DepthSource source = arguments.depth.source();
        source.path = numbered(source.path.string(), frame);
        return std::async(std::launch::async, read_input, numbered(arguments.input, frame), source,
                          numbered(settings.sheet_path.string(), frame), settings.dof.exact);
    };
    int failures = 0;
    const auto attempt = [&](int frame, const std::function<void()>& step) {
        try {
            step();
        } catch (const std::runtime_error& error) {
            std::cerr << "frame " << frame << " failed: " << error.what() << '\n';
            ++failures;
        }
    };
    Renderer renderer(arguments, settings);
    std::future<io::Shot> reading = read(first);
    std::future<void> writing;
    const auto finish_writing = [&](int frame) {
        if (writing.valid())
            attempt(frame, [&] {
                writing.get();
                std::cerr << "frame " << frame << " done (" << frame - first + 1 << " of " << last - first + 1 << ")\n";
            });
    };
    for (int frame = first; frame <= last; ++frame) {
        std::future<io::Shot> current =
            std::exchange(reading, frame < last ? read(frame + 1) : std::future<io::Shot>());
        io::Image image;
        attempt(frame,
                [&] { image = renderer.render(current.get(), double(frame - first) / std::max(last - first, 1)); });
        finish_writing(frame - 1);
        if (image.width > 0)
            writing =
                std::async(std::launch::async, save, numbered(arguments.output, frame), std::move(image), settings);
    }
    finish_writing(last);
    if (failures > 0)
        throw std::runtime_error(std::to_string(failures) + " of " + std::to_string(last - first + 1) +
                                 " frames failed");
}

void run(const Arguments& arguments) {
    if (arguments.depth.source().kind != io::DepthKind::radius)
        arguments.settings.require_lens(arguments.focus_at.has_value());
    const io::Settings settings = arguments.settings.resolve();
    io::require_writable_image(arguments.output);
    if (arguments.frames)
        return run_sequence(arguments, settings, (*arguments.frames)[0], (*arguments.frames)[1]);
    if (arguments.focus_end)
        throw std::runtime_error("--focus-end needs --frames");
    io::Shot shot = read_input(arguments.input, arguments.depth.source(), settings.sheet_path, settings.dof.exact);
    save(arguments.output, Renderer(arguments, settings).render(std::move(shot), 0), settings);
}

} // namespace

void add_dof(Command& program) {
    const auto arguments = std::make_shared<Arguments>();
    Command command = program.subcommand(
        "dof", "Add depth of field to a frame with depth",
        "  phasor dof frame.exr -o out.png --focus 3 --f-stop 1.4 --focal-length 50 --tone-map filmic\n"
        "  phasor dof photo.jpg --depth map.png --depth-kind disparity -o out.jpg --focus-at 400,250 --infinity-radius "
        "16\n"
        "  phasor dof frame.####.exr -o out.####.png --frames 1-240 --focus 2 --focus-end 9 --infinity-radius 20");
    command.text("input", arguments->input, "The image", true);
    command.text("-o,--output", arguments->output, "The image to write", true);
    arguments->depth.add_to(command);
    command.pair("--focus-at", arguments->focus_at, ',', "X,Y", "Focus on this pixel, counted from the top left");
    arguments->settings.add_to(command);
    command.exclusive("--focus-at", "--focus");
    command.exclusive("--focus-at", "--autofocus");
    command.pair("--frames", arguments->frames, '-', "FIRST-LAST", "Render a sequence; # in the names is the number");
    command.number("--focus-end", arguments->focus_end, 1e-12, 1e12, "Pull the focus to this value over the sequence");
    command.choice("--precision", arguments->precision, precision_names,
                   "Of the layers (half, if the image's range allows)");
    arguments->device.add_to(command);
    command.on_run([arguments] { run(*arguments); });
}

} // namespace phasor::cli
