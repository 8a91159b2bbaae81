# Turns FOLDER/spirv/KEY.spv into FOLDER/hlsl, with SPIRV_OPT and SPIRV_CROSS. Keys whose code comes out alike share a file,
# and each line of index.txt has a key and its file.
cmake_minimum_required(VERSION 3.21)

# A variant's constants rule out most of a shader's branches.
set(folding --skip-validation --ccp --eliminate-dead-branches --merge-blocks --simplify-instructions --eliminate-dead-branches
    --merge-blocks --eliminate-dead-code-aggressive --eliminate-dead-const --strip-debug --compact-ids)
set(crossing --hlsl --shader-model 51 --remove-unused-variables --force-zero-initialized-variables)

file(GLOB modules ${FOLDER}/spirv/*.spv)
list(TRANSFORM modules REPLACE "[.]spv$" "")
list(SORT modules)
file(REMOVE_RECURSE ${FOLDER}/hlsl)
set(index "")
foreach(module IN LISTS modules)
    cmake_path(GET module FILENAME key)
    execute_process(COMMAND ${SPIRV_OPT} ${folding} ${module}.spv -o ${FOLDER}/folded.spv COMMAND_ERROR_IS_FATAL ANY)
    file(SHA256 ${FOLDER}/folded.spv digest)
    if(NOT DEFINED file_${digest})
        set(file_${digest} ${key}.hlsl)
        execute_process(COMMAND ${SPIRV_CROSS} ${crossing} ${FOLDER}/folded.spv OUTPUT_VARIABLE code COMMAND_ERROR_IS_FATAL ANY)
        # The push constants are the one block that has no register yet.
        string(REGEX REPLACE "(cbuffer [A-Za-z0-9_]+)(\r?\n)" "\\1 : register(b0, space1)\\2" code "${code}")
        file(WRITE ${FOLDER}/hlsl/${key}.hlsl "${code}")
    endif()
    string(APPEND index "${key} ${file_${digest}}\n")
endforeach()
file(WRITE ${FOLDER}/hlsl/index.txt "${index}")
