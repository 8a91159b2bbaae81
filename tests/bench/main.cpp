// Prints, for the device at hand, the tables of docs/performance.md that phasor-check does not.
#include "apps/cli/kernel_plot.h"
#include "apps/options/options.h"
#include "bench/baselines.h"
#include "design/designer.h"
#include "files/formats/image_file.h"
#include "support/census.h"
#include "support/images.h"

#include <chrono>

namespace phasor::bench {
namespace {

double seconds_of(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// The first run warms up.
double median_after_first(const std::vector<double>& values) {
    return host::median({values.begin() + 1, values.end()});
}

constexpr int heart_side = 128;

/// The pixels of an aperture that is far from round.
std::vector<float> draw_heart() {
    std::vector<float> pixels;
    for (int row = 0; row < heart_side; ++row)
        for (int column = 0; column < heart_side; ++column) {
            const double x = 3.0 * column / heart_side - 1.5;
            const double y = 1.5 - 3.0 * row / heart_side;
            pixels.insert(pixels.end(), 3, std::pow(x * x + y * y - 1, 3) < x * x * y * y * y ? 1.0f : 0.0f);
        }
    return pixels;
}

/// A half transparent oval over a tenth of the frame, which slants through the focus.
io::Sheet draw_glass(float focus) {
    return {test::paint(1920, 1080,
                        [](int x, int y) {
                            return std::hypot((x - 600) / 300.0, (y - 600) / 220.0) < 1
                                       ? test::Rgba{0.2f, 0.3f, 0.4f, 0.5f}
                                       : test::Rgba{};
                        }),
            test::plane(1920, 1080, [&](int x, int) { return focus * (1 + float(x - 600) / 1800); })};
}

class Benchmark {
public:
    Benchmark(const host::DeviceOptions& options, int runs) : device_(options), runs_(runs) {
        std::printf("%s%s. Medians of %d runs.\n", device_.properties().deviceName,
                    device_.is_software() ? ": a software driver, so these are not GPU times" : "", runs);
        for (const char* name : test::scene_names)
            scenes_.push_back(test::load_scene(name));
    }

    void scaling() {
        std::printf("\n| medium | radii x4: time | in focus: copies |\n| --- | --- | --- |\n");
        host::Processor full_hd = processor();
        for (size_t i = 0; i < scenes_.size(); ++i) {
            const Dof dof = load(full_hd, scenes_[i]);
            Series& series = radius_chart_.series.emplace_back(Series{test::scene_names.at(i)});
            for (const float factor : {0.0f, 0.25f, 0.5f, 1.0f, 2.0f, 4.0f})
                series.points.push_back(
                    {factor, host::time_effect(device_, full_hd, runs_, scaled(dof, factor)).copies()});
            const double wider = ratio(full_hd, scaled(dof, 4), full_hd, dof);
            // In focus by its depth, which the host cannot know, and not by a closed aperture.
            full_hd.load(io::Plane(1920, 1080, dof.focus));
            std::printf("| %s | x%.2f | %.1f |\n", series.label.c_str(), wider,
                        host::time_effect(device_, full_hd, runs_, dof).copies());
        }
    }

    void options() {
        std::printf("\n| medium, 1920x1080, night | time |\n| --- | --- |\n");
        host::Processor plain = processor();
        host::Processor rich = processor(PHASOR_FEATURE_APERTURE | PHASOR_FEATURE_SHEET);
        const Dof dof = load(plain, scenes_[0]);
        load(rich, scenes_[0]);
        const std::vector<float> heart = draw_heart();
        const phasor_aperture_image picture{heart_side, heart_side, heart.data()};
        const std::pair<const char*, std::function<void(Dof&)>> changes[] = {
            {"features on, but not used", [](Dof&) {}},
            {"six blades", [](Dof& other) { other.blades = 6; }},
            {"cat's eye", [](Dof& other) { other.cats_eye = 1; }},
            {"fringe", [](Dof& other) { other.fringe = 1; }},
            {"spherical aberration and swirl", [](Dof& other) { other.spherical = other.swirl = 1; }},
            {"a picture of a heart", [&](Dof& other) { other.aperture_image = &picture; }},
            {"a sheet over a tenth", [&](Dof&) { rich.load(std::optional(draw_glass(dof.focus))); }}};
        for (const auto& [name, change] : changes) {
            Dof other = dof;
            change(other);
            std::printf("| %s | x%.2f |\n", name, ratio(rich, other, plain, dof));
        }
    }

    void components() {
        std::printf("\n| night | time against one component |\n| --- | --- |\n");
        const auto with = [](Dof dof, size_t count) {
            io::ResolvedDof named{dof};
            named.use_kernel(io::builtin_kernel({kernel::Family::equal_ripple, count}).kernel);
            return named;
        };
        host::Processor large = processor();
        const Dof dof = load(large, scenes_[0]);
        std::printf("| horizontal and vertical passes with three, 1920x1080 | x%.2f |\n",
                    ratio(large, with(dof, 3), large, with(dof, 1),
                          [](const host::PassTime& pass) { return pass.name.starts_with("convolve"); }));
    }

    void traffic() {
        std::printf(
            "\n| medium, 1920x1080 | dispatches | barriers | million fetches | MB requested | MB moved | billion "
            "operations: float, other |\n"
            "| --- | --- | --- | --- | --- | --- | --- |\n");
        host::Processor large = processor();
        for (size_t i = 0; i < scenes_.size(); ++i) {
            const Dof dof = load(large, scenes_[i]);
            large.run(dof);
            const phasor_report& report = large.timer().report();
            const io::Shot shot = io::resize_nearest(scenes_[i].shot, 1920, 1080);
            const host::Traffic counted = host::count_traffic(device_, shot, dof);
            const test::Census census = test::take_census(device_, shot, dof);
            std::printf("| %s | %u | %u | %.0f | %.0f | %.0f | %.1f, %.1f |\n", test::scene_names.at(i),
                        report.dispatch_count, report.barrier_count, counted.fetches / 1e6,
                        counted.bytes_requested / 1e6, counted.bytes_moved / 1e6, census.float_operations / 1e9,
                        census.other_operations / 1e9);
        }
    }

    void small_blurs() {
        std::printf("\n| blur at 1920x1080: copies, and dB against exact | fast | exact | VkFFT | direct |\n"
                    "| --- | --- | --- | --- | --- |\n");
        host::Processor large(device_, {1920, 1080}, PHASOR_FEATURE_BLUR, PHASOR_QUALITY_LOW);
        for (const float radius : {2.0f, 4.0f, 8.0f, 10.0f, 10.9f, 11.0f, 13.0f, 16.0f})
            blur_row(large, 0, radius);
    }

    void large_blurs() {
        host::Processor large(device_, {1920, 1080}, PHASOR_FEATURE_BLUR, PHASOR_QUALITY_LOW);
        for (const float radius : {32.0f, 128.0f})
            blur_row(large, 0, radius);
    }

    void recording() {
        std::printf("\n| recording a frame, medium | ms on the host |\n| --- | --- |\n");
        host::Processor large = processor();
        Dof dof = load(large, scenes_[0]);
        phasor_config config = large.config();
        config.features |= PHASOR_FEATURE_APERTURE;
        Context context;
        host::expect_ok(context.create(config));
        const std::vector<float> heart = draw_heart();
        const phasor_aperture_image picture{heart_side, heart_side, heart.data()};
        const std::pair<const char*, std::function<void()>> changes[] = {
            {"with the same settings", [] {}},
            {"with a new spherical aberration", [&] { dof.spherical += 0.001f; }},
            {"with a new squeeze", [&] { dof.spherical = 0, dof.squeeze += 0.001f; }},
            {"with a new blade rotation", [&] { dof.blades = 6, dof.blade_rotation += 1; }},
            {"with a new blade curve, and cat's eye", [&] { dof.cats_eye = 1, dof.blade_curve += 0.0005f; }},
            {"the same, with a picture", [&] { dof.aperture_image = &picture, dof.blade_curve += 0.0005f; }}};
        host::Commands commands(device_);
        uint64_t number = 0;
        for (const auto& [name, change] : changes) {
            std::vector<double> times;
            for (int run = 0; run <= runs_; ++run) {
                change();
                const Frame frame =
                    host::frame_for(commands.begin(), number++, large.colour(), large.depth(), large.output());
                times.push_back(1e3 * seconds_of([&] { host::expect_ok(context.record(frame, dof)); }));
                vkEndCommandBuffer(frame.command_buffer);
            }
            std::printf("| %s | %.2f |\n", name, median_after_first(times));
        }
    }

    static void designer() {
        std::printf("\n| design, from a cold start | seconds | ripple | the article's |\n| --- | --- | --- | --- |\n");
        for (int components = 2; components <= 6; ++components) {
            kernel::Kernel found;
            const double taken = seconds_of([&] { found = design::design_minimax({.components = components}); });
            std::printf(
                "| %d components | %.1f | %.4g | %.4g |\n", components, taken, design::measure(found, {}).ripple,
                design::measure(io::builtin_kernel({kernel::Family::article, size_t(components)}).kernel, {}).ripple);
        }
    }

    io::Image charts() const { return io::draw_charts({radius_chart_}); }

private:
    using Series = io::Series;

    host::Processor processor(uint32_t features = 0) const {
        return {device_, {1920, 1080}, PHASOR_FEATURE_DOF | features, PHASOR_QUALITY_MEDIUM};
    }
    static Dof scaled(Dof dof, float factor) {
        dof.infinity_radius *= factor;
        return dof;
    }
    static Dof load(const host::Processor& into, const test::Scene& scene) {
        into.load(io::resize_nearest(scene.shot.colour, 1920, 1080));
        into.load(io::resize_nearest(scene.shot.depth, 1920, 1080));
        return scaled(test::lens_of(scene), 2);
    }
    /// The median ratio of two times, taken in turn so that both meet the same machine.
    double ratio(host::Processor& over, const Dof& over_dof, host::Processor& under, const Dof& under_dof,
                 bool (*counts)(const host::PassTime&) = nullptr) const {
        const auto time = [&](host::Processor& runner, const Dof& dof) {
            runner.run(dof);
            std::vector<host::PassTime> passes = runner.timer().read();
            std::erase_if(passes, [&](const host::PassTime& pass) { return counts && !counts(pass); });
            return host::total_ms(passes);
        };
        std::vector<double> ratios;
        for (int run = 0; run <= runs_; ++run) {
            const double ms = time(over, over_dof);
            ratios.push_back(ms / time(under, under_dof));
        }
        return median_after_first(ratios);
    }
    void blur_row(host::Processor& large, size_t scene, float radius) const {
        const io::Image colour = io::resize_nearest(scenes_[scene].shot.colour, 1920, 1080);
        Blur blur;
        blur.radius = radius;
        blur.exact = VK_TRUE;
        const io::Image exact = large.apply(colour, blur);
        const double exact_ms = host::total_ms(large.timer().read());
        blur.exact = VK_FALSE;
        const Baseline fast{host::time_effect(device_, large, runs_, blur), large.apply(colour, blur)};
        const auto print = [&](const Baseline& result) {
            const double agreement = io::score(result.picture, exact, 0);
            std::printf(agreement < 40 ? " wrong (%.0f, %.0f) |" : " %.1f, %.0f |", result.timing.copies(), agreement);
        };
        std::printf("| %s, radius %g |", test::scene_names.at(scene), radius);
        print(fast);
        std::printf(" %.0f |", exact_ms / fast.timing.copy_ms);
        const io::Plane quadrant = sample_quadrant(io::builtin_kernel(kernel::blur_default).kernel, radius);
        try {
            print(convolve_by_fft(device_, large, colour, quadrant, runs_));
        } catch (const std::runtime_error& error) {
            std::printf(" %s |", error.what());
        }
        // Its cost grows with the square of the radius, and soon passes any watchdog.
        if (radius <= 8)
            print(convolve_directly(device_, large, quadrant, 1));
        std::printf(radius <= 8 ? "\n" : " not run |\n");
    }

    host::Device device_;
    int runs_;
    std::vector<test::Scene> scenes_;
    io::Chart radius_chart_{"Copies against radius, medium", "radii, as a multiple of the scene's", {}, true};
};

} // namespace
} // namespace phasor::bench

int main(int argc, char** argv) {
    using namespace phasor;
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    options::Command program("phasor-benchmark", "Measure Phasor and its baselines",
                             "  phasor-benchmark --chart charts.png");
    options::DeviceOption device;
    std::string chart;
    std::optional<int> runs;
    bool only_small_blurs = false;
    program.flag("--small-blurs", only_small_blurs, "Only time the uniform blur at radii up to 16");
    device.add_to(program);
    program.text("--chart", chart, "Draw time against radius to this image");
    program.number("--runs", runs, 1, 1000, "Report medians of this many (5)");
    program.on_run([&] {
        bench::Benchmark benchmark(device.options(), runs.value_or(5));
        if (only_small_blurs)
            return benchmark.small_blurs();
        benchmark.scaling();
        benchmark.options();
        benchmark.components();
        benchmark.traffic();
        benchmark.recording();
        if (!chart.empty())
            io::write_image(chart, benchmark.charts());
        benchmark.small_blurs();
        benchmark.large_blurs();
        bench::Benchmark::designer();
    });
    return program.run(argc, argv);
}
