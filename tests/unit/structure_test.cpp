#include "support/catch.hpp"
#include "support/command.hpp"

TEST_CASE("the check of the structure finds an include that points up, a loose file, and a default among kinds") {
  const test::TemporaryFolder folder;
  const auto check = [&](const std::string& file, const std::string& text) {
    test::shell(folder, "rm -rf tree && mkdir -p tree/runtime/src/code tree/loader/src/support");
    folder.write("tree/" + file, text);
    const test::Outcome outcome =
        test::shell(folder, test::shellQuoted(PXD_SOURCE_DIR "/tools/check_structure") + " tree");
    CHECK((outcome.status == 0) == outcome.err.empty());
    return outcome.err;
  };
  CHECK(check("runtime/src/code/a.cpp", "#include \"code/b.hpp\"\n#include \"values/c.hpp\"\n").empty());
  CHECK_CONTAINS(check("runtime/src/code/a.cpp", "#include \"host/turn.hpp\"\n"),
                 "code/ must not include host/turn.hpp");
  CHECK_CONTAINS(check("runtime/src/code/a.cpp", "#include \"../host/turn.hpp\"\n"), "code/ must not include ../host");
  CHECK_CONTAINS(check("runtime/src/a.cpp", ""), "lies in none of the folders");
  CHECK_CONTAINS(check("loader/src/support/a.cpp", "#include <pxd/module.hpp>\n"), "must not include pxd/module.hpp");
  CHECK_CONTAINS(check("a.cpp", "  switch (kind) {\n  case TypeKind::list: break;\n  default: break;\n  }\n"),
                 "a.cpp:3: a switch over kinds of type must have no default");
}
