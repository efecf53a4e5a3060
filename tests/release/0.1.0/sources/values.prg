// Every type, in globals, variables and operands. What is shared is changed later, and must then come apart.
import "engine.prg";

const int[] PRIMES = [2, 3, 5];
const string LONG = "a constant of more than thirty-two bytes, which a save keeps in its code";
int least = -2147483647 - 1;
bool lit = true;
float zero = 0.0;
float[] odd = [zero / zero, 1 / zero, -1 / zero, -zero, 5e-324, 0.1];
string bytes = $"nul\0 fire \u{1F525} high \xFF";
string constant = LONG;
string motto = repeated("ho! ", 12);
string sameMotto = motto;
float[] weights = [sqrt(zero + 7), 2];
float[] sameWeights = weights;
float[][] rows = [weights, weights, []];
Mood mood = Mood.wary;
Mood[] moods = [Mood.angry, (Mood)99];
entity hero = make(1);
entity nobody;
entity[] party = [hero, nobody, make(2)];
bool[] flags = [true, false];
string[][][] deep = [[["a", ""], []], [[motto]]];
task worker;
task[] jobs;

string repeated(string part, int count) {
  string text;
  for (int i = 0; i < count; i++) text += part;
  return text;
}

void showGlobals() {
  print($"{PRIMES} {least} {lit} {odd} {1 / odd[3]} {bytes} {length(bytes)}");
  print($"{constant == LONG} {motto == sameMotto} {weights} {sameWeights} {rows}");
  print($"{mood} {moods} {party} {hero == party[0]} {flags} {deep} {worker} {jobs}");
}

int slowly(int n) {
  sleep(40);
  return n;
}

program idle(int ms) {
  sleep(ms);
  return;
}

program holder(int n, bool flag, string text, float x, entity who, task job, Mood temper, float[][] table) {
  // Each of these lies on the operand stack during the sleep.
  print([[x, odd[0]], table[0], [(float)slowly(n)]]);
  print([who, make(slowly(3))]);
  print([job, spawn idle(slowly(0))]);
  print([text, (string)slowly(n)]);
  table[1][1] = -1;
  show(temper, flag, table[1], who, job);
  print(running(job));
}

program changer trigger_on_init {
  jobs = [spawn idle(0), spawn idle(9000)];
  worker = spawn holder(-7, true, motto, 0.25, hero, jobs[0], Mood.angry, rows);
  showGlobals();
  sleep(70);
  push(sameWeights, 3);
  rows[0][1] *= 4;
  sameMotto += "!";
  deep[0][1] = ["b"];
  mood = Mood.calm;
  for (entity member : party) {
    sleep(20);
    print(member);
  }
  join(worker);
  stop(jobs[1]);
  showGlobals();
}
