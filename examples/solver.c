/* A job shop heuristic in C, for `shoplab bench` and `shoplab verify`.
 *
 *   cc -O2 -o solver examples/solver.c
 *   shoplab verify 'exec:./solver {instance} {out} {seed} {time_limit}' ta01
 *
 * A solution is a list in which each job appears once per step. The search swaps two entries at
 * random, and keeps the swap unless the makespan grows. It expects the standard layout with whole
 * durations, and as many steps in every job as there are machines.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define SWAPS 50000

typedef struct {
    int machine;
    long duration, start;
} Operation;

static int jobs, machines;
static Operation *operations; /* step s of job j is operations[j * machines + s] */

static void fail(const char *message) {
    fprintf(stderr, "solver: %s\n", message); /* shoplab reports this with the failed run */
    exit(EXIT_FAILURE);
}

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory) fail("out of memory");
    return memory;
}

static void read_instance(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file || fscanf(file, "%d %d", &jobs, &machines) != 2 || jobs < 1 || machines < 1)
        fail("expected the numbers of jobs and machines");
    operations = allocate((size_t)jobs * machines, sizeof *operations);
    for (Operation *next = operations; next < operations + jobs * machines; next++)
        if (fscanf(file, "%d %ld", &next->machine, &next->duration) != 2 || next->machine < 0 ||
            next->machine >= machines)
            fail("expected a machine and a duration for every step");
    fclose(file);
}

/* Starts the operations in the order of the list, each as early as possible. */
static long makespan(const int *list) {
    int *steps_done = allocate(jobs, sizeof *steps_done);
    long *job_free = allocate(jobs, sizeof *job_free);
    long *machine_free = allocate(machines, sizeof *machine_free);
    long latest = 0;
    for (int place = 0; place < jobs * machines; place++) {
        int job = list[place];
        Operation *step = &operations[job * machines + steps_done[job]++];
        long *machine = &machine_free[step->machine];
        step->start = job_free[job] > *machine ? job_free[job] : *machine;
        job_free[job] = *machine = step->start + step->duration;
        if (*machine > latest) latest = *machine;
    }
    free(steps_done);
    free(job_free);
    free(machine_free);
    return latest;
}

static void swap(int *list, int first, int second) {
    int job = list[first];
    list[first] = list[second];
    list[second] = job;
}

static void search(double seconds) {
    int length = jobs * machines, *list = allocate(length, sizeof *list);
    for (int place = 0; place < length; place++) list[place] = place % jobs;
    long best = makespan(list);
    for (int tried = 0; tried < SWAPS && clock() < seconds * CLOCKS_PER_SEC; tried++) {
        int first = rand() % length, second = rand() % length;
        swap(list, first, second);
        long value = makespan(list);
        if (value <= best)
            best = value;
        else
            swap(list, first, second);
    }
    makespan(list); /* the starts of the best list, in place of the last one tried */
    free(list);
}

static void write_schedule(const char *path) {
    FILE *file = fopen(path, "w");
    if (!file) fail("cannot write the schedule");
    fprintf(file, "job,step,start\n");
    for (int index = 0; index < jobs * machines; index++)
        fprintf(file, "%d,%d,%ld\n", index / machines, index % machines, operations[index].start);
    if (fclose(file)) fail("cannot write the schedule");
}

int main(int count, char **words) {
    if (count != 5) fail("usage: solver INSTANCE OUT SEED SECONDS");
    read_instance(words[1]);
    srand((unsigned)atol(words[3]) + 1); /* some C libraries treat the seeds 0 and 1 alike */
    search(atof(words[4]));
    write_schedule(words[2]);
    return EXIT_SUCCESS;
}
