#include "support/catch.hpp"
#include "support/command.hpp"

#include <pxd/detail/output_files.hpp>

using pxd::detail::replaceFile;
using test::shell;

TEST_CASE("replacing a file goes through links, even dangling ones") {
  const test::TemporaryFolder folder;
  REQUIRE(shell(folder, "mkdir far && ln -s slot far/second && ln -s far/second first && ln -s loop loop").status == 0);
  REQUIRE_OK(replaceFile(folder.path("first"), "one"));
  CHECK(test::readAll(folder.path("far/slot")) == "one");
  REQUIRE_OK(replaceFile(folder.path("first"), "two"));
  CHECK(test::readAll(folder.path("far/slot")) == "two");
  CHECK_FAILS(replaceFile(folder.path("loop"), "three"), "cannot write the file");
  CHECK(shell(folder, "test -L first && test -L far/second && test -L loop && ls far").out == "second\nslot\n");
}

TEST_CASE("replacing a file keeps its other names") {
  const test::TemporaryFolder folder;
  folder.write("a", "middle");
  std::filesystem::create_hard_link(folder.path("a"), folder.path("b"));
  for (const char* content : {"much longer", "short", ""}) {
    REQUIRE_OK(replaceFile(folder.path("a"), content));
    CHECK(test::readAll(folder.path("b")) == content);
  }
  CHECK(shell(folder, "ls").out == "a\nb\n");
}

TEST_CASE("a read-only file is not replaced, whoever asks") {
  const test::TemporaryFolder folder;
  const std::string path = folder.write("kept", "earlier");
  std::filesystem::permissions(path, std::filesystem::perms::owner_read);
  CHECK_FAILS(pxd::detail::checkReplaceable(path), "it is read-only");
  CHECK_FAILS(replaceFile(path, "later"), "it is read-only");
  CHECK(pxd::detail::openOutput(path, false) == nullptr);
  CHECK(test::readAll(path) == "earlier");
}

TEST_CASE("a replaced file keeps its permissions, and a new one follows the umask") {
  const test::TemporaryFolder folder;
  folder.write("a.prg", "program p {}");
  CHECK(shell(folder, "umask 027 && pxd compile a.prg -o out && ls -l out").out.starts_with("-rw-r-----"));
  CHECK(
      shell(folder, "umask 0 && chmod 604 out && pxd compile a.prg -o out && ls -l out").out.starts_with("-rw----r--"));
}

TEST_CASE("a file with the longest name can be replaced") {
  const test::TemporaryFolder folder;
  const std::string path = folder.path(std::string(255, 'n'));
  REQUIRE_OK(replaceFile(path, "one"));
  REQUIRE_OK(replaceFile(path, "two"));
  CHECK(test::readAll(path) == "two");
  CHECK_FAILS(replaceFile(path + "n", "three"), "cannot write the file");
}

TEST_CASE("/dev/stdout is written where it stands") {
  const test::TemporaryFolder folder;
  folder.write("a.prg", "program p {}");
  const std::string listing = shell(folder, "pxd compile -S a.prg").out;
  CHECK(shell(folder, "echo before; pxd compile -S a.prg -o /dev/stdout; echo after").out ==
        "before\n" + listing + "after\n");
  CHECK(shell(folder, "pxd compile -S a.prg -o /dev/stdout | cat").out == listing);
  CHECK(shell(folder, "echo before >f; pxd compile -S a.prg -o /dev/fd/3 3>>f; cat f").out == "before\n" + listing);
}

TEST_CASE("pxdc takes extensions in any case, and overwrites no input") {
  const test::TemporaryFolder folder;
  folder.write("A.ASM", ".program p .end_program");
  folder.write("c.prg", R"(import "i.prg"; program p {})");
  folder.write("i.prg", "int n;");
  CHECK(shell(folder, "pxdc A.ASM A.CDE a.d native && pxdc A.CDE b.cde b.d classic && pxd check b.cde").status == 0);
  for (const std::string call : {"c.prg c.d native", "c.cde c.prg native", "i.prg c.d native", "c.cde ./i.prg native",
                                 "c.cde ./c.cde native", "c.cde c.d clasic"}) {
    CAPTURE(call);
    CHECK(shell(folder, "pxdc c.prg " + call).status == 2);
  }
  CHECK(shell(folder, "cat c.* i.prg").out == R"(import "i.prg"; program p {}int n;)");
}
