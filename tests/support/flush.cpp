#include "support/flush.h"

#include <spirv/unified1/GLSL.std.450.h>

#include <utility>

namespace phasor::test {
namespace {

/// Words of OpExtInst.
enum Operand { result = 2, instruction = 4, argument = 5 };

} // namespace

std::vector<uint32_t> with_halves_flushed(std::span<const uint32_t> code) {
    std::vector<uint32_t> patched(code.data(), code.data() + header_words);
    uint32_t float_type = 0;
    uint32_t pair_type = 0;
    const auto quantise = [&](uint32_t into, uint32_t from) {
        patched.insert(patched.end(), {4u << 16 | spv::OpQuantizeToF16, pair_type, into, from});
    };
    for (size_t at = header_words; at < code.size(); at += code[at] >> 16) {
        std::vector<uint32_t> words(&code[at], &code[at] + (code[at] >> 16));
        const uint32_t opcode = words[0] & 0xffff;
        if (opcode == spv::OpTypeFloat)
            float_type = words[1];
        if (opcode == spv::OpTypeVector && words[2] == float_type && words[3] == 2)
            pair_type = words[1];
        const bool packs = opcode == spv::OpExtInst && words[instruction] == GLSLstd450PackHalf2x16;
        const bool unpacks = opcode == spv::OpExtInst && words[instruction] == GLSLstd450UnpackHalf2x16;
        const uint32_t between = packs || unpacks ? patched[id_bound_word]++ : 0;
        if (packs)
            quantise(between, std::exchange(words[argument], between));
        const uint32_t unpacked = unpacks ? std::exchange(words[result], between) : 0;
        patched.insert(patched.end(), words.begin(), words.end());
        if (unpacks)
            quantise(unpacked, between);
    }
    return patched;
}

} // namespace phasor::test
