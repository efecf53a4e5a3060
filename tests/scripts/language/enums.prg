Mood first;
enum Mood { calm, wary, angry = 10, furious, }
enum Flag { low = -1, high = 0x10 };

Mood worse(Mood mood) { return (Mood)(mood + 1); }

program p trigger_on_init { // set budget: 0
  print(first);                          // expect: calm
  print($"{worse(Mood.angry)} {(int)Mood.furious} {Flag.low + Flag.high}"); // expect: furious 11 15
  print(worse(Mood.wary));               // expect: 2
  print((Mood)round(0.7));               // expect: wary
  print("is " + Mood.wary);              // expect: is wary
  print([Mood.calm < Mood.angry, first == Mood.calm, first == 1]); // expect: [true, true, false]
  print([Mood.calm, Mood.angry]);        // expect: [calm, angry]
  Flag[][] rows = [[Flag.high], []];
  print($"{rows}");                      // expect: [[high], []]
  print(["a", "b"][Mood.wary]);          // expect: b
}
