/* A program that embeds a JVM, and whose first thread ends early: /proc/PID then shows a zombie.
 *   jvm-host LIBJVM OPTION...   prints "ready", and ends with its standard input */
#include <dlfcn.h>
#include <jni.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

typedef jint (*create_vm)(JavaVM **, void **, void *);

static create_vm create;
static JavaVMInitArgs settings = {.version = JNI_VERSION_1_8};

static void *run_jvm(void *ignored) {
  JavaVM *jvm;
  void *environment;
  if (create(&jvm, &environment, &settings) != JNI_OK) exit(1);
  printf("ready\n");
  fflush(stdout);
  while (getchar() != EOF) continue;
  exit(0);
}

int main(int argc, char **argv) {
  void *libjvm = argc > 1 ? dlopen(argv[1], RTLD_NOW | RTLD_GLOBAL) : NULL;
  if (!libjvm) return 2;
  create = (create_vm)dlsym(libjvm, "JNI_CreateJavaVM");
  settings.options = calloc(argc, sizeof(JavaVMOption));
  for (int i = 2; i < argc; i++) settings.options[settings.nOptions++].optionString = argv[i];
  pthread_t second;
  if (pthread_create(&second, NULL, run_jvm, NULL)) return 1;
  pthread_exit(NULL);
}
