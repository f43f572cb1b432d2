/* Preloaded into a daemon, in place of a disk that hangs and of a name server. */
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <netdb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The disk hangs while the file that HANG_FLAG names exists. */
static void hang(void) {
  const char* flag = getenv("HANG_FLAG");
  while (flag != NULL && access(flag, F_OK) == 0) usleep(20000);
}

#define NEXT(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

int fsync(int file) {
  hang();
  return NEXT(fsync)(file);
}

int stat(const char* path, struct stat* status) {
  if (strstr(path, "/archive") != NULL) hang();
  return NEXT(stat)(path, status);
}

DIR* fdopendir(int folder) {
  hang();
  return NEXT(fdopendir)(folder);
}

DIR* opendir(const char* path) {
  hang();
  return NEXT(opendir)(path);
}

/* No name reaches a real name server. */
int getaddrinfo(const char* name, const char* service, const struct addrinfo* hints,
                struct addrinfo** found) {
  if (name != NULL && strcmp(name, "slow.test") == 0) {
    hang();
    return EAI_AGAIN;
  }
  if (name != NULL && strcmp(name, "four.test") == 0) name = "127.0.0.1";
  if (name != NULL && strcmp(name, "six.test") == 0) name = "::1";
  return NEXT(getaddrinfo)(name, service, hints, found);
}
