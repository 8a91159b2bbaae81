// Walking a SPIR-V module.
#pragma once

#include <spirv/unified1/spirv.hpp>

#include <cstdint>
#include <span>

namespace phasor::spirv {

using Code = std::span<const uint32_t>;

/// Words before a module's first instruction, and the one among them that holds its next free id.
constexpr size_t header_words = 5;
constexpr size_t id_bound_word = 3;

/// Calls `visit` with the opcode and the words of each instruction.
template <typename Word, typename Visit>
constexpr void for_each_instruction(std::span<Word> code, Visit visit) {
    for (size_t at = header_words; at < code.size(); at += code[at] >> spv::WordCountShift)
        visit(code[at] & spv::OpCodeMask, code.subspan(at, code[at] >> spv::WordCountShift));
}

} // namespace phasor::spirv
