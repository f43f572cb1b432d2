/* For the portable libraries: the linker sends these calls to the versions that AlmaLinux 9 has.
 * The newer hypot differs only in how it reports errors, and the newer wait in that a thread can be
 * cancelled in it. */
#pragma GCC visibility push(hidden)

/* Tells Network that this ZeroMQ is not the host's. */
const char centmon_own_zeromq = 1;

#pragma GCC visibility pop

double old_hypot(double x, double y);
void old_wait(void* condition, void* lock);
__asm__(".symver old_hypot, hypot@GLIBC_2.2.5");
__asm__(
    ".symver old_wait, _ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE@GLIBCXX_3.4.11");

#pragma GCC visibility push(hidden)

double __wrap_hypot(double x, double y) { return old_hypot(x, y); }

void __wrap__ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE(void* condition, void* lock) {
  old_wait(condition, lock);
}

#pragma GCC visibility pop
