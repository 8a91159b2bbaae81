// Prints the table of settings in another language. The script `run` beside this file compiles and runs it.
#include "apps/describe/gdscript.h"
#include "apps/describe/manual.h"
#include "apps/describe/typescript.h"

#include <iostream>

int main(int argc, char** argv) try {
    using namespace phasor::describe;
    const std::string language = argc == 2 ? argv[1] : "";
    if (language == "typescript")
        std::cout << typescript();
    else if (language == "gdscript")
        std::cout << GodotProperties().fill_in(std::cin);
    else if (language == "manual")
        std::cout << manual(std::cin);
    else
        throw std::runtime_error("name typescript, gdscript or manual");
    return 0;
} catch (const std::exception& error) {
    std::cerr << "describe: " << error.what() << '\n';
    return 1;
}
