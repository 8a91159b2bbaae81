// Lists of jobs that one pass makes and a later one is dispatched from, with no read-back. A job is a work group's.
// The includer declares `job_counts`, `jobs` and JOB_LISTS; and to append, `group_counts`.

struct Job {
    ivec2 place; // A tile, or a block of invocations.
    int level;
    int side;
};

uint pack_job(Job job) {
    return uint(job.place.x | job.place.y << 13 | job.level << 26 | job.side << 29);
}

Job unpack_job(uint word) {
    return Job(ivec2(word, word >> 13) & 0x1fff, int(word >> 26) & 7, int(word >> 29));
}

#ifdef APPENDS_JOBS
void set_group_counts(int list, uvec3 counts) {
    [[unroll]] for (int axis = 0; axis < 3; ++axis)
        atomicMax(group_counts[list * GROUP_COUNT_WORDS + axis], counts[axis]);
}

// Returns the place in `jobs` of the first of `count` new ones.
int reserve_jobs(int list, int count) {
    int first = int(atomicAdd(job_counts[list], count));
    int per_row = JOB_LISTS[list].jobs_per_row;
    set_group_counts(list, uvec3(per_row, (first + count + per_row - 1) / per_row, 1));
    return JOB_LISTS[list].first_job + first;
}

void append_job(int list, Job job) {
    jobs[reserve_jobs(list, 1)] = pack_job(job);
}
#else
// False for the few groups that round a list up to a rectangle. They still get a job that is safe to read from.
bool take_job(int list, out Job job) {
    uint index = gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x;
    job = unpack_job(jobs[JOB_LISTS[list].first_job + min(index, job_counts[list] - 1)]);
    return index < job_counts[list];
}
#endif
