// The build's two steps on the way from SPIR-V to bytecode. translate.cmake runs between them.
//
//     fit FOLDER FLOAT32 SAMPLES...   writes FOLDER/spirv/KEY.spv for every shader that a context can ask for
//     compile FOLDER COMPILER_DLL     compiles what FOLDER/hlsl/index.txt names, and writes FOLDER/bytecode.cpp
#include "backends/d3d12/shader_key.h"

#include <phasor/errors.hpp>

#include <d3dcompiler.h>
#include <wrl/client.h>

#include <atomic>
#include <bit>
#include <filesystem>
#include <fstream>
#include <future>
#include <iostream>
#include <map>
#include <span>
#include <sstream>
#include <vector>

namespace {

namespace fs = std::filesystem;
using namespace phasor;

std::string read(const fs::path& path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
}

void write(const fs::path& path, const void* bytes, size_t size) {
    fs::create_directories(path.parent_path());
    if (!std::ofstream(path, std::ios::binary).write(static_cast<const char*>(bytes), std::streamsize(size)).flush())
        throw std::runtime_error(path.string() + " cannot be written");
}

void fit(const fs::path& folder, uint32_t storage, uint32_t samples) {
    PHASOR_DEFAULTS(phasor_setup, setup);
    setup.features = PHASOR_FEATURE_DOF | PHASOR_FEATURE_BLUR | PHASOR_FEATURE_EXACT | PHASOR_FEATURE_APERTURE |
                     PHASOR_FEATURE_SHEET | storage;
    setup.max_extent = {1, 1};
    setup.max_quality = PHASOR_QUALITY_HIGH;
    setup.output_format = PHASOR_FORMAT_RGBA32_FLOAT;
    setup.depth_samples = samples;
    for (const auto create : {phasor_planner_create_dof, phasor_planner_create_blur}) {
        phasor_planner* planner = nullptr;
        pass_on(create(&setup, &planner));
        const phasor_plan& plan = *phasor_planner_plan(planner);
        for (size_t i = 0; i < plan.shader_count; ++i) {
            phasor_code code{};
            // FXC fails on some loops that ask to be unrolled, and unrolls the short ones unasked.
            pass_on(phasor_planner_code(planner, i, 0, &code));
            write(folder / "spirv" / (d3d12::shader_key(plan.shaders[i], storage, samples) + ".spv"), code.words,
                  code.word_count * sizeof(uint32_t));
        }
        phasor_planner_destroy(planner);
    }
}

/// A file that has not changed keeps its bytecode from the last run.
std::string compile(const fs::path& folder, const std::string& name, pD3DCompile compiler) {
    const std::string source = read(folder / "hlsl" / name);
    const fs::path kept = folder / "dxbc" / (std::to_string(std::hash<std::string>()(source)) + ".dxbc");
    if (!fs::exists(kept)) {
        Microsoft::WRL::ComPtr<ID3DBlob> code, messages;
        if (FAILED(compiler(source.data(), source.size(), name.c_str(), nullptr, nullptr, "main", "cs_5_1",
                            D3DCOMPILE_OPTIMIZATION_LEVEL1, 0, code.GetAddressOf(), messages.GetAddressOf())))
            throw std::runtime_error(name + ": " +
                                     (messages ? static_cast<const char*>(messages->GetBufferPointer()) : "failed"));
        write(kept, code->GetBufferPointer(), code->GetBufferSize());
    }
    return read(kept);
}

void compile_all(const fs::path& folder, const fs::path& library) {
    const auto compiler = std::bit_cast<pD3DCompile>(GetProcAddress(LoadLibraryW(library.c_str()), "D3DCompile"));
    if (!compiler)
        throw std::runtime_error(library.string() + " is not the compiler's DLL");
    std::map<std::string, std::vector<std::string>> keys_of_files;
    std::ifstream index(folder / "hlsl" / "index.txt");
    for (std::string key, file; index >> key >> file;)
        keys_of_files[file].push_back(key);
    const std::vector<std::pair<std::string, std::vector<std::string>>> files(keys_of_files.begin(),
                                                                              keys_of_files.end());

    std::vector<std::string> compiled(files.size());
    std::atomic<size_t> next = 0;
    std::vector<std::future<void>> workers(std::max(std::thread::hardware_concurrency(), 1u));
    for (std::future<void>& worker : workers)
        worker = std::async(std::launch::async, [&] {
            for (size_t i = next++; i < files.size(); i = next++)
                compiled[i] = compile(folder, files[i].first, compiler);
        });
    for (std::future<void>& worker : workers)
        worker.get();

    std::ostringstream arrays, table;
    for (size_t i = 0; i < files.size(); ++i) {
        std::vector<uint32_t> words(compiled[i].size() / sizeof(uint32_t));
        std::memcpy(words.data(), compiled[i].data(), words.size() * sizeof(uint32_t));
        arrays << "static const uint32_t code_" << i << "[] = {";
        for (size_t word = 0; word < words.size(); ++word)
            arrays << words[word] << (word % 64 == 63 ? "u,\n" : "u,");
        arrays << "};\n";
        for (const std::string& key : files[i].second)
            table << "{\"" << key << "\", code_" << i << "},\n";
    }
    const std::string text = "#include \"backends/d3d12/bytecode.h\"\nnamespace phasor::d3d12 {\n" + arrays.str() +
                             "static constexpr Bytecode table[] = {\n" + table.str() +
                             "};\nstd::span<const Bytecode> all_bytecode() { return table; }\n}\n";
    write(folder / "bytecode.cpp", text.data(), text.size());
}

} // namespace

int main(int argc, char** argv) try {
    const std::vector<std::string> words(argv + 1, argv + argc);
    const fs::path folder = words.at(1);
    if (words[0] == "compile") {
        compile_all(folder, words.at(2));
        return 0;
    }
    fs::remove_all(folder / "spirv");
    std::vector<uint32_t> precisions = {0};
    if (words[2] == "1")
        precisions.push_back(PHASOR_FEATURE_FLOAT32);
    for (const std::string& samples : std::span(words).subspan(3))
        for (const uint32_t precision : precisions)
            for (const uint32_t alpha : {0u, uint32_t{PHASOR_FEATURE_ALPHA}})
                fit(folder, precision | alpha, uint32_t(std::stoul(samples)));
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
