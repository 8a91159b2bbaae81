// The rules of docs/building.md that let the same shaders run on any Vulkan device, on MoltenVK, on WebGPU and in
// Godot.
#include "core/shaders/spirv.h"
#include "support/gpu.h"
#include "support/shell.h"
#include "support/spy.h"

#include <bit>
#include <fstream>
#include <map>
#include <set>

namespace phasor::test::portability_tests {
namespace {

/// A module as the driver gets it, with its constants folded, in SPIR-V's assembly language.
class Listing {
public:
    explicit Listing(const std::string& text) {
        std::istringstream lines(text);
        for (std::string line; std::getline(lines, line);) {
            std::istringstream stream(line);
            Words words{std::istream_iterator<std::string>(stream), {}};
            const bool has_result = words.size() > 2 && words[1] == "=";
            const std::string result = has_result ? words[0] : "";
            words.erase(words.begin(), words.begin() + (has_result ? 2 : 0));
            if (!words.empty())
                instructions.push_back(definitions_[result] = words);
        }
    }

    /// An opcode, and its operands.
    using Words = std::vector<std::string>;
    std::vector<Words> instructions;

    const Words& operator[](const std::string& id) const { return definitions_.at(id); }
    const Words& type_of(const std::string& id) const { return (*this)[(*this)[id][1]]; }
    bool is_constant(const std::string& id) const { return (*this)[id][0] == "OpConstant"; }

    /// The index with which an access chain picks a vector's component, if it does.
    std::optional<std::string> component_picked_by(const Words& chain) const {
        if (chain[0] != "OpAccessChain")
            return std::nullopt;
        std::string type = type_of(chain[2])[2];
        for (size_t i = 3; i < chain.size(); ++i) {
            const Words& outer = (*this)[type];
            if (outer[0] == "OpTypeVector")
                return chain[i];
            type = outer[0] == "OpTypeStruct" ? outer[1 + std::stoul((*this)[chain[i]][2])] : outer[1];
        }
        return std::nullopt;
    }

    /// With every vector aligned as WebGPU and Metal do it, which is the most room that any driver takes.
    std::pair<size_t, size_t> size_and_alignment(const std::string& id) const {
        const Words& type = (*this)[id];
        const auto round_up = [](size_t size, size_t to) { return (size + to - 1) / to * to; };
        if (type[0] == "OpTypeVector")
            return {4 * std::stoul(type[2]), 4 * std::bit_ceil(std::stoul(type[2]))};
        if (type[0] == "OpTypeArray") {
            const auto [size, alignment] = size_and_alignment(type[1]);
            return {round_up(size, alignment) * std::stoul((*this)[type[2]].at(2)), alignment};
        }
        size_t size = type[0] == "OpTypeStruct" ? 0 : 4;
        size_t alignment = 4;
        for (size_t i = 1; type[0] == "OpTypeStruct" && i < type.size(); ++i) {
            const auto [own_size, own_alignment] = size_and_alignment(type[i]);
            size = round_up(size, own_alignment) + own_size;
            alignment = std::max(alignment, own_alignment);
        }
        return {round_up(size, alignment), alignment};
    }

private:
    std::map<std::string, Words> definitions_;
};

class Portability : public InScratchFolder {
protected:
    /// Creates a context with every feature, and compiles nothing.
    static const Spy& create_everything(uint32_t storage = PHASOR_FEATURE_ALPHA | PHASOR_FEATURE_FLOAT32 |
                                                           PHASOR_FEATURE_COUNTERS,
                                        VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT) {
        Config config = host::config_for(device(), {64, 64});
        config.features = PHASOR_FEATURE_DOF | PHASOR_FEATURE_BLUR | PHASOR_FEATURE_EXACT | PHASOR_FEATURE_APERTURE |
                          PHASOR_FEATURE_SHEET | storage;
        config.depth_samples = samples;
        config.max_quality = PHASOR_QUALITY_HIGH;
        config.get_instance_proc_addr = spying_loader;
        Spy& spy = start_spying();
        spy.idle_shaders = true;
        Context context;
        host::expect_ok(context.create(config));
        EXPECT_GT(spy.shaders.size(), 40u);
        return spy;
    }

    static void save(const std::vector<uint32_t>& code) {
        std::ofstream("module.spv", std::ios::binary)
            .write(reinterpret_cast<const char*>(code.data()), std::streamsize(code.size() * sizeof(uint32_t)));
    }

    static Listing disassemble(const std::vector<uint32_t>& code) {
        save(code);
        return Listing(succeed("spirv-dis --no-header module.spv"));
    }
};

using SlowPortability = Portability;

TEST_F(Portability, EveryPipelineStaysWithinTheGuaranteedLimits) {
    const std::map<VkDescriptorType, int> limits{{VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 4},
                                                 {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, 4},
                                                 {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 12},
                                                 {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, 16},
                                                 {VK_DESCRIPTOR_TYPE_SAMPLER, 16}};
    const Spy& spy = create_everything();
    for (size_t i = 0; i < spy.shaders.size(); ++i) {
        SCOPED_TRACE(shader_name(spy.shaders[i]));
        std::map<VkDescriptorType, int> left = limits;
        for (const VkDescriptorSetLayoutBinding& binding : spy.bindings.at(i))
            EXPECT_GE(--left[binding.descriptorType], 0) << "descriptors of type " << binding.descriptorType;

        const Listing listing = disassemble(spy.shaders[i]);
        size_t shared_bytes = 0;
        for (const Listing::Words& words : listing.instructions) {
            if (words[0] == "OpVariable" && words[2] == "Workgroup")
                shared_bytes += listing.size_and_alignment(listing[words[1]][2]).first;
            if (words[0] == "OpExecutionMode") {
                EXPECT_LE(std::stoi(words.at(3)) * std::stoi(words.at(4)) * std::stoi(words.at(5)), 128);
            }
        }
        EXPECT_LE(shared_bytes, 16384u);
    }
}

TEST_F(Portability, NoShaderHasWhatATranslatorGetsWrong) {
    const Spy& spy = create_everything();
    std::set<size_t> seen;
    for (const std::vector<uint32_t>& code : spy.shaders) {
        if (!seen.insert(code.size()).second)
            continue;
        SCOPED_TRACE(shader_name(code));
        const Listing listing = disassemble(code);
        for (const Listing::Words& words : listing.instructions) {
            const std::string& opcode = words[0];
            EXPECT_THAT(opcode, testing::Not(testing::AnyOf("OpOuterProduct", "OpVectorExtractDynamic",
                                                            "OpVectorInsertDynamic")));
            EXPECT_NE(words.back(), "NumWorkgroups");
            EXPECT_FALSE(opcode == "OpTypeImage" && words[2] == "Buffer") << "a texel buffer";
            EXPECT_FALSE(opcode == "OpSMod" && listing[words[1]][0] == "OpTypeVector") << "% on a signed vector";
            const bool counts_bits = opcode == "OpBitCount" || (opcode == "OpExtInst" && words[3].starts_with("Find"));
            EXPECT_FALSE(counts_bits && listing[words.back()][1] != words[1]) << "bits counted in another type";
            if (opcode == "OpAccessChain") {
                const std::optional component = listing.component_picked_by(words);
                EXPECT_TRUE(!component || listing.is_constant(*component)) << "a vector indexed by a variable";
            }
            if (opcode.starts_with("OpAtomic")) {
                EXPECT_FALSE(listing.component_picked_by(listing[words[2]])) << "an atomic on a vector's component";
            }
        }
    }
}

// MoltenVK runs every module through this translator.
TEST_F(SlowPortability, EveryModuleTranslatesToMslAndHlsl) {
    std::set<std::vector<uint32_t>> modules;
    const auto add = [&](const Spy& spy) { modules.insert(spy.shaders.begin(), spy.shaders.end()); };
    add(create_everything());
    add(create_everything(0));
    add(create_everything(PHASOR_FEATURE_ALPHA, VK_SAMPLE_COUNT_4_BIT));
    for (const std::vector<uint32_t>& code : modules) {
        SCOPED_TRACE(shader_name(code));
        save(code);
        EXPECT_THAT(succeed("spirv-cross --msl --msl-version 20100 module.spv"), testing::HasSubstr("kernel void"));
        EXPECT_THAT(succeed("spirv-cross --hlsl --shader-model 51 module.spv"), testing::HasSubstr("[numthreads("));
    }
}

// MoltenVK before 1.3.0 may take a constant's default, whatever the pipeline gives. Here no pipeline gives any, so
// every other test shows that the modules' own values are right.
TEST_F(Portability, ConstantsAreWrittenIntoTheModules) {
    const Spy& spy = create_everything();
    EXPECT_FALSE(spy.specialised);
    for (const std::vector<uint32_t>& code : spy.shaders)
        spirv::for_each_instruction(std::span(code), [&](uint32_t opcode, spirv::Code) {
            EXPECT_TRUE(opcode < spv::OpSpecConstantTrue || opcode > spv::OpSpecConstantOp) << shader_name(code);
        });
    std::set<std::vector<uint32_t>> variants;
    size_t pipelines = 0;
    for (const std::vector<uint32_t>& code : spy.shaders)
        if (shader_name(code) == "compose")
            variants.insert(code), ++pipelines;
    EXPECT_GT(pipelines, 10u);
    EXPECT_EQ(variants.size(), pipelines);
}

} // namespace
} // namespace phasor::test::portability_tests
