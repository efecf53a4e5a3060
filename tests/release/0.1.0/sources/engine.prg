enum Mood { calm, wary = 5, angry }

extern entity make(int number);
extern int heavy(int n);
extern void show(Mood mood, bool flag, float[] numbers, entity who, task job);
extern latent string ask(entity who, int frames);
