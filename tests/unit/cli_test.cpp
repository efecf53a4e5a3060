#include "support/catch.hpp"
#include "support/command.hpp"

#include <fmt/core.h>

using test::shell;

namespace {

constexpr std::string_view doorText = R"(.program door .trigger_on_click "door"
  ldc_string "" iconst_0 ldc_int 90 setint_ply
  ldc_int 20 sleep
  ldc_string "open" iconst_2 iconst_0 setint_ply
.end_program)";

constexpr std::string_view clickEvents = R"([{"frame": 3, "trigger": "click", "subject": "door"}])";

} // namespace

TEST_CASE("pxd assembles, disassembles, checks and runs") {
  const test::TemporaryFolder folder;
  folder.write("my dör.asm", doorText);
  folder.write("events.json", clickEvents);
  const std::string format = GENERATE("", " --classic");
  const test::Outcome outcome = shell(
      folder, "pxd asm 'my dör.asm' -o door.cde" + format +
                  " && pxd dis door.cde > again.a && pxd check again.a door.cde" + " && pxd asm again.a -o again.cde" +
                  format + " && cmp door.cde again.cde && pxd run door.cde --events events.json");
  CHECK(outcome.err.empty());
  CHECK(outcome.out == "hp: 90\nopen\n");
}

TEST_CASE("with --trace -, standard output holds the trace and nothing else") {
  const test::TemporaryFolder folder;
  folder.write("door.asm", doorText);
  folder.write("events.json", clickEvents);
  CHECK(shell(folder, "pxd run door.asm --events events.json --frame-ms 10 --trace - --log-level debug").out ==
        R"({"frame":3,"program":"door","event":"setint","type":"ply","name":"","nr":0,"value":90,"instance":1}
{"frame":5,"program":"door","event":"setint","type":"ply","name":"open","nr":2,"value":0,"instance":1}
{"frame":5,"program":"door","event":"end","instance":1}
)");
  CHECK(shell(folder, "pxd run door.asm --events events.json --frame-ms 10 --frames 5").out == "hp: 90\n");
  CHECK(shell(folder, "pxd run door.asm --events events.json --fps 500").out == "hp: 90\nopen\n");
}

TEST_CASE("a wrong call exits with 2") {
  const test::TemporaryFolder folder;
  folder.write("door.asm", doorText);
  folder.write("earlier", "kept");
  for (const std::string call :
       {"", "fly", "run", "run door.asm --budget -1", "run door.asm --frames 1.5", "run door.asm --frame-ms 0",
        "run door.asm --tier slow", "run door.asm --fps 9 --frame-ms 9", "asm door.asm", "asm door.asm -o door.asm",
        "run door.asm --trace door.asm", "run door.asm --trace out --log-file ./out",
        "run door.asm --trace earlier --log-file earlier"}) {
    CAPTURE(call);
    const test::Outcome outcome = shell(folder, "pxd " + call);
    CHECK(outcome.status == 2);
    CHECK_FALSE(outcome.err.empty());
  }
  CHECK(test::readAll(folder.path("door.asm")) == doorText);
  CHECK(test::readAll(folder.path("earlier")) == "kept");
  CHECK(shell(folder, "pxd run door.asm --trace /dev/null --log-file /dev/null").status == 0);
  CHECK_CONTAINS(shell(folder, "pxd --version").out, "pxd 0.");
  CHECK_CONTAINS(shell(folder, "pxd run --help").out, "--frame-ms");
}

TEST_CASE("an error in a file exits with 1, and leaves an existing output whole") {
  const test::TemporaryFolder folder;
  folder.write("bad.asm", ".program p iadd .end_program");
  folder.write("door.asm", doorText);
  folder.write("out.cde", "earlier");
  const auto fails = [&](const std::string& command, std::string_view message) {
    const test::Outcome outcome = shell(folder, command);
    CHECK(outcome.status == 1);
    CHECK_CONTAINS(outcome.err, message);
  };
  fails("pxd asm bad.asm -o out.cde", "bad.asm:1:12: error: iadd needs 2 values");
  CHECK(test::readAll(folder.path("out.cde")) == "earlier");
  fails("pxd run missing.cde", "missing.cde: error: cannot open");
  fails("pxd asm door.asm -o no/out.cde", "no/out.cde: error: cannot write");
  for (const auto& [events, message] : std::vector<std::pair<std::string, std::string>>{
           {"[\n{\"frame\": 1,]", "e.json:2:13: error: this is not valid JSON"},
           {"[{“frame”: 1}]", "curly quote"},
           {"\n", "the file is empty"},
           {"[{},\n]", "e.json:2:1: error: this is not valid JSON: the last item has a comma after it"},
           {"```json\n[]\n```", "belongs to Markdown"},
           {"[\"\xE9\"]", "e.json:1:3: warning: this file is not UTF-8"},
           {R"([{"frame": "3"}])", R"(0 or more, not "3")"},
           {R"([{"frame": 3}])", "but is missing"},
           {"{}", "must hold a list"},
           {R"([{"frame": -1}])", "event 1: \"frame\" must be a whole number"},
           {R"([{"frame": 1, "trigger": "clik", "subject": "x"}])", "did you mean 'click'?"},
           {R"([{"frame": 1, "trigger": "click", "subjet": "x"}])", "did you mean 'subject'?"}}) {
    folder.write("e.json", events);
    fails("pxd run door.asm --events e.json", message);
  }
}

TEST_CASE("a script in a code page runs, with a warning") {
  const test::TemporaryFolder folder;
  folder.write("old.asm", ".program p .trigger_on_init\nldc_string \"caf\xE9\" print .end_program");
  const test::Outcome outcome = shell(folder, "pxd run old.asm");
  CHECK(outcome.status == 0);
  CHECK(outcome.out == "café\n");
  CHECK_CONTAINS(outcome.err, "old.asm:2:16: warning: this file is not UTF-8");
}

TEST_CASE("a fault shows its line and call stack, and exits with 1") {
  const test::TemporaryFolder folder;
  folder.write("zero.asm", ".program p .trigger_on_init\n  iconst_1 iconst_0\n  irem\n.end_program");
  const test::Outcome outcome = shell(folder, "pxd run zero.asm");
  CHECK(outcome.status == 1);
  CHECK(outcome.err == "zero.asm:3:3: error: division by zero\n  irem\n  ^~~~\n  in p (zero.asm:3)\n");
  CHECK(shell(folder, "pxd run zero.asm --log-level off").err == outcome.err);
  CHECK(shell(folder, "pxd run zero.asm --log-level error --log-file log").err == outcome.err);
  CHECK(shell(folder, "pxd run zero.asm --log-level error").err ==
        "[error] frame 0 p#1 fault: division by zero; in p (zero.asm:3)\n");
}

TEST_CASE("an events file passes lists to a program") {
  const test::TemporaryFolder folder;
  folder.write(
      "show.asm",
      R"(.program show(float[][] rows) .trigger_on "show" load float[][] rows cast_tostring float[][] print .end_program)");
  folder.write("e.json",
               R"([{"frame": 0, "trigger": "event", "subject": "show", "arguments": [[[0.5, 1.5, 2.5], [3.5]]]}])");
  CHECK(shell(folder, "pxd run show.asm --events e.json").out == "[[0.5, 1.5, 2.5], [3.5]]\n");
  folder.write("e.json", R"([{"frame": 0, "trigger": "event", "subject": "show", "arguments": [[1, "a"]]}])");
  CHECK_CONTAINS(shell(folder, "pxd run show.asm --events e.json").err, "the items of a list must have one type");
}

TEST_CASE("a subject in an events file that only looks like a script's gets a warning") {
  const test::TemporaryFolder folder;
  folder.write("door.prg", R"(program door trigger_on_click("old café") { print("open"); }
                              program guard trigger_on_init { wait("alarm"); })");
  const auto warningFor = [&](const char* trigger, const char* subject) {
    folder.write("e.json", fmt::format(R"([{{"frame": 1, "trigger": "{0}", "subject": "{1}"}},
                                           {{"frame": 2, "trigger": "{0}", "subject": "{1}"}}])",
                                       trigger, subject));
    const test::Outcome outcome = shell(folder, "pxd run door.prg --frame-ms 16 --events e.json --log-level error");
    CHECK(outcome.status == 0);
    return outcome.err;
  };
  CHECK(warningFor("click", "old\u00A0café") ==
        R"(e.json: warning: no script names the click "old\u00a0caf\u00e9", which has a non-breaking or other special )"
        R"(space; did you mean "old caf\u00e9"?)"
        "\n");
  CHECK_CONTAINS(warningFor("click", "old cafe\u0301"), R"("old cafe\u0301"; did you mean "old caf\u00e9"?)");
  CHECK_CONTAINS(warningFor("event", "Alarm"), R"(the event "Alarm"; did you mean "alarm"?)");
  CHECK(warningFor("click", "old café").empty());
  CHECK(warningFor("event", "alarm").empty());
  CHECK(warningFor("click", "window").empty());
}

TEST_CASE("the demo ends by itself, in plain lines when piped") {
  const test::TemporaryFolder folder;
  const test::Outcome outcome = shell(folder, "pxd-demo " + test::shellQuoted(PXD_SOURCE_DIR "/scripts"));
  CHECK(outcome.status == 0);
  CHECK(outcome.out.find('\x1b') == std::string::npos);
  for (const char* line : {"hp: 65", "score: 250", "second push", "The door grinds open.", "128 in each"})
    CHECK_CONTAINS(outcome.out, line);
}
