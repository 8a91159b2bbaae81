#include "apps/cli/commands.h"
#include "apps/cli/output.h"
#include "apps/cli/progress.h"
#include "apps/cli/sequence.h"
#include "apps/options/options.h"
#include "files/depth/sheet_file.h"

#include <future>
#include <iostream>

namespace phasor::cli {
namespace {

struct DofArguments {
    std::string input;
    Output output;
    std::optional<std::array<int, 2>> focus_at, frames;
    std::optional<float> focus_end;
    std::optional<int> precision;
    options::DepthOptions depth;
    options::SettingsOptions settings;
    options::DeviceOption device;
};

constexpr std::array<const char*, 2> precision_names{"half", "float"};

/// The files of one frame.
struct FrameFiles {
    io::Path input, depth, sheet, output;

    FrameFiles at(int frame) const {
        return {numbered(input, frame), numbered(depth, frame), numbered(sheet, frame), numbered(output, frame)};
    }
};

/// A shot for each view.
std::vector<io::Shot> read_frame(const DofArguments& arguments, const FrameFiles& files, bool exact) {
    io::DepthSource source = arguments.depth.source();
    source.path = files.depth;
    const std::vector<std::string> views = arguments.output.views_of(files.input);
    for (const io::Path& other : {files.depth, files.sheet})
        if (views.size() > 1 && !other.empty() && io::read_views(other).empty()) {
            io::require_file(other);
            throw io::file_error(other, "has one view, but each view of " + files.input.string() + " needs its own");
        }
    std::vector<io::Shot> shots;
    for (const std::string& view : views) {
        source.view = view;
        shots.push_back(io::read_input(files.input, source, files.sheet, exact));
    }
    return shots;
}

/// The value under a pixel of the frame. The frame is empty where the data window does not reach.
float value_at(const io::Plane& depth, const io::Window& frame, int x, int y, float outside) {
    const int64_t u = int64_t{frame.x} + x;
    const int64_t v = int64_t{frame.y} + y;
    return depth.holds(u, v) ? *depth.at(int(u), int(v)) : outside;
}

/// Over about the square that the library's autofocus meters. The point's coordinates run from 0 to 1.
float median_round(const io::Plane& depth, const io::Window& frame, const float* point, float outside) {
    const int reach = std::clamp(frame.height / 50, 6, io::max_side / 50);
    std::vector<float> values;
    for (int y = -reach; y < reach; ++y)
        for (int x = -reach; x < reach; ++x) {
            const float value =
                value_at(depth, frame, std::clamp(int(point[0] * float(frame.width)) + x, 0, frame.width - 1),
                         std::clamp(int(point[1] * float(frame.height)) + y, 0, frame.height - 1), outside);
            values.push_back(std::isnan(value) ? outside : value);
        }
    std::ranges::sort(values);
    return values[values.size() / 2];
}

/// Renders shots on one device, and keeps its context for as long as they fit.
class Renderer {
public:
    Renderer(const DofArguments& arguments, const io::Settings& settings)
        : arguments_(arguments), settings_(settings), device_(arguments.device.options()) {}

    /// `progress` runs from 0 to 1 over a sequence. All views have the lens and the focus of the first.
    Result render(const std::vector<io::Shot>& views, double progress) {
        const io::DepthSource source = arguments_.depth.source();
        const io::Shot& shot = views[0];
        if (!first_nearest_)
            settings_ = arguments_.settings.fit(settings_, shot, source, arguments_.focus_end);
        io::ShotTraits traits = io::traits_of(shot, source);
        // Whatever comes nearer in later frames, the aperture stays.
        traits.nearest = first_nearest_.emplace(first_nearest_.value_or(traits.nearest));
        const float start = focus_for(shot.depth, source, traits);
        const auto is_infinity = [&](float focus) { return source.nearness(focus) <= 1 / io::sky_distance; };
        traits.radius_is_of_nearest = is_infinity(start) || is_infinity(arguments_.focus_end.value_or(start));
        io::Settings settings = settings_;
        settings.dof.focus = pull(start, progress, source.kind == io::DepthKind::linear);

        const auto render_view = [&](size_t view) {
            traits.frame = io::frame_of(views[view].colour);
            io::ResolvedDof dof = io::resolve(settings, source, traits);
            dof.delta_time = 1.0f / 24;
            dof.view = uint32_t(view % PHASOR_MAX_VIEWS);
            host::Processor& processor = prepare(views[view], dof);
            processor.load(views[view].depth);
            processor.load(views[view].sheet);
            return arguments_.output.render(processor, views[view].colour, dof);
        };
        Result result = render_view(0);
        for (size_t view = 1; view < views.size(); ++view)
            result.other_views.push_back(render_view(view).image);
        // A settings file's exposure and tone map say how the demo showed the light, and are no part of it.
        const bool for_screen = !io::holds_light(arguments_.output.name(), shot.colour);
        if (for_screen || arguments_.settings.has("exposure"))
            result.finish.stops = settings.exposure_stops;
        if (for_screen || arguments_.settings.has("tone_map"))
            result.finish.tone_map = settings.tone_map;
        result.notes = shot.notes;
        return result;
    }

private:
    float focus_for(const io::Plane& depth, const io::DepthSource& source, const io::ShotTraits& traits) {
        const io::Window& frame = traits.frame;
        if (arguments_.focus_at) {
            const auto [x, y] = *arguments_.focus_at;
            if (x < 0 || y < 0 || x >= frame.width || y >= frame.height)
                throw std::runtime_error("--focus-at is outside the image, which is " + std::to_string(frame.width) +
                                         "x" + std::to_string(frame.height));
            return io::focus_on(value_at(depth, frame, x, y, source.background()), source, traits);
        }
        if (!settings_.dof.autofocus || arguments_.settings.has("focus"))
            return settings_.dof.focus;
        // The aperture is given for one focus, and autofocus keeps it: take the first frame's.
        if (!first_focus_)
            first_focus_ = io::focus_on(median_round(depth, frame, settings_.dof.autofocus_point, source.background()),
                                        source, traits);
        return *first_focus_;
    }

    float pull(float focus, double progress, bool linear) const {
        if (!arguments_.focus_end || progress == 0)
            return focus;
        // A focus ring turns evenly in 1 / distance.
        const double end = *arguments_.focus_end;
        return float(linear ? 1 / std::lerp(1.0 / focus, 1 / end, progress) : std::lerp(double(focus), end, progress));
    }

    host::Processor& prepare(const io::Shot& shot, const phasor_dof& dof) {
        const io::Image& image = shot.colour;
        uint32_t features = host::features_for(dof, shot.sheet.has_value());
        for (size_t i = 3; i < image.values.size() && image.has_alpha; i += 4)
            if (image.values[i] != 1)
                features |= PHASOR_FEATURE_ALPHA;
        const float peak =
            dof.exposure * std::max(io::peak_of(image), shot.sheet ? io::peak_of(shot.sheet->colour) : 0);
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

    const DofArguments& arguments_;
    io::Settings settings_;
    host::Device device_;
    std::unique_ptr<host::Processor> processor_;
    std::optional<float> first_focus_, first_nearest_;
};

/// Throws if any frame's output would replace any frame's input, or if there is no input at all.
void require_safe_frames(const std::vector<FrameFiles>& frames, std::vector<io::Path> read) {
    for (const FrameFiles& files : frames)
        read.insert(read.end(), {files.input, files.depth, files.sheet});
    const io::Inputs inputs(read);
    for (const FrameFiles& files : frames)
        io::require_writable_image(files.output, inputs);
    std::error_code ignored;
    if (std::ranges::none_of(frames,
                             [&](const FrameFiles& files) { return std::filesystem::exists(files.input, ignored); }))
        io::require_file(frames[0].input);
}

/// Reads the next frame and writes the last while this one renders. A failed frame does not stop the rest.
void run_sequence(const DofArguments& arguments, const io::Settings& settings, const FrameFiles& patterns) {
    const int first = arguments.frames.value()[0];
    const int last = arguments.frames.value()[1];
    if (first < 0 || last < first || last > 99999999 || last - first >= 100000)
        throw std::runtime_error("--frames must rise, from 0 to at most 99999999, and span at most 100000 frames");
    if (patterns.at(first).output == patterns.output)
        throw std::runtime_error("with --frames, the output's name needs # where the frame number goes");
    std::vector<FrameFiles> frames;
    for (int frame = first; frame <= last; ++frame)
        frames.push_back(patterns.at(frame));
    require_safe_frames(frames, arguments.settings.files(settings));

    const auto read = [&](int frame) {
        return std::async(std::launch::async, read_frame, std::cref(arguments), patterns.at(frame), settings.dof.exact);
    };
    Failures failures;
    Renderer renderer(arguments, settings);
    std::future<std::vector<io::Shot>> reading = read(first);
    std::future<io::Notes> writing;
    NotePrinter notes;
    const auto finish_writing = [&](int frame) {
        if (writing.valid())
            failures.attempt(frame, [&] {
                notes.print(writing.get());
                std::cerr << "frame " << frame << " done (" << frame - first + 1 << " of " << last - first + 1 << ")\n";
            });
    };
    for (int frame = first; frame <= last; ++frame) {
        std::future<std::vector<io::Shot>> current =
            std::exchange(reading, frame < last ? read(frame + 1) : std::future<std::vector<io::Shot>>());
        Result result;
        failures.attempt(
            frame, [&] { result = renderer.render(current.get(), double(frame - first) / std::max(last - first, 1)); });
        finish_writing(frame - 1);
        if (result.image.width > 0)
            writing = std::async(std::launch::async, save, patterns.at(frame).output, std::move(result));
    }
    finish_writing(last);
    failures.report(last - first + 1);
}

/// Throws unless the lens is whole, and every flag has an effect.
io::Settings resolve_settings(const DofArguments& arguments) {
    const io::DepthKind kind = arguments.depth.source().kind;
    io::Settings settings = arguments.settings.resolve();
    if ((arguments.focus_at || arguments.focus_end) &&
        (kind == io::DepthKind::radius || settings.dof.mode == PHASOR_MODE_ARTIST))
        throw std::runtime_error(
            "--focus-at and --focus-end have no effect in the artist's mode, or on a map of radii");
    if (arguments.focus_end && !arguments.frames)
        throw std::runtime_error("--focus-end needs --frames");
    if (arguments.focus_at) {
        settings.dof.autofocus = VK_FALSE;
        settings.stated.erase("focus");
    }
    if (arguments.focus_end && settings.dof.autofocus)
        throw std::runtime_error("--focus-end has no effect with autofocus");
    if (kind != io::DepthKind::radius)
        arguments.settings.require_lens(arguments.focus_at.has_value());
    arguments.settings.require_all_used(settings, kind);
    return settings;
}

void run(const DofArguments& arguments) {
    const io::Settings settings = resolve_settings(arguments);
    const FrameFiles files{arguments.input, arguments.depth.source().path, settings.sheet_path,
                           arguments.output.name()};
    if (arguments.frames)
        return run_sequence(arguments, settings, files);
    require_safe_frames({files}, arguments.settings.files(settings));
    const std::vector<io::Shot> views = read_frame(arguments, files, settings.dof.exact);
    NotePrinter().print(save(files.output, Renderer(arguments, settings).render(views, 0)));
}

} // namespace

void add_dof(options::Command& program) {
    const auto arguments = std::make_shared<DofArguments>();
    options::Command command = program.subcommand(
        "dof", "Add depth of field to a frame with depth",
        "  phasor dof frame.exr -o out.png --focus 3 --f-stop 1.4 --focal-length 50 --tone-map filmic\n"
        "  phasor dof photo.jpg --depth map.png --depth-kind white-near -o out.jpg --focus-at 400,250 "
        "--infinity-radius "
        "16\n"
        "  phasor dof portrait.heic -o out.jpg --focus-at 2000,1500 --infinity-radius 20\n"
        "  phasor dof frame.####.exr -o out.####.png --frames 1-240 --focus 2 --focus-end 9 --infinity-radius 20");
    command.text("input", arguments->input, "The image", true);
    arguments->output.add_to(command);
    arguments->depth.add_to(command);
    command.pair("--focus-at", arguments->focus_at, ',', "X,Y",
                 "Focus on this pixel, counted from the frame's top left");
    arguments->settings.add_to(command);
    command.exclusive("--focus-at", "--focus");
    command.exclusive("--focus-at", "--autofocus");
    command.pair("--frames", arguments->frames, '-', "FIRST-LAST",
                 "Render a sequence; # in a file's name is the number");
    command.number("--focus-end", arguments->focus_end, 1e-12, 1e12, "Pull the focus to this value over the sequence");
    command.choice("--precision", arguments->precision, precision_names,
                   "Of the layers (half, if the image's range allows)");
    arguments->device.add_to(command);
    command.on_run([arguments] { run(*arguments); });
}

} // namespace phasor::cli
