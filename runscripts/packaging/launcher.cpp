// The static front of the one-file binary. It unpacks Nuitka's folder, which has its own glibc,
// runs the program in it through that glibc's loader, and removes the folder again.
#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zstd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <string>
#include <vector>

// payload.py describes the format.
asm(".section .rodata\nkPayload: .incbin \"payload\"\nkPayloadEnd:\n.text");
extern "C" const char kPayload[], kPayloadEnd[];

namespace {

namespace fs = std::filesystem;

constexpr int kForwarded[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};

// These functions return false or nothing on failure, and leave the cause in errno.
bool write_all(int file, const char* data, size_t size) {
  while (size) {
    const ssize_t written = write(file, data, size);
    if (written < 0) return false;
    data += written;
    size -= written;
  }
  return true;
}

bool unpack_file(const fs::path& path, ZSTD_DCtx* context, ZSTD_inBuffer& packed) {
  std::error_code ignored;  // Opening the file reports it.
  fs::create_directories(path.parent_path(), ignored);
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0700);
  if (file < 0) return false;
  static char chunk[1 << 17];
  for (size_t missing = 1; missing;) {
    ZSTD_outBuffer plain{chunk, sizeof chunk, 0};
    missing = ZSTD_decompressStream(context, &plain, &packed);
    errno = EBADMSG;
    if (ZSTD_isError(missing) || !write_all(file, chunk, plain.pos)) {
      close(file);
      return false;
    }
  }
  return !close(file);
}

bool unpack(const fs::path& folder) {
  static ZSTD_DCtx* const context = ZSTD_createDCtx();
  ZSTD_initDStream(context);
  ZSTD_inBuffer packed{kPayload, size_t(kPayloadEnd - kPayload), 0};
  while (packed.pos < packed.size) {
    const char* const name = kPayload + packed.pos;
    packed.pos += std::strlen(name) + 1;
    if (!unpack_file(folder / name, context, packed)) return false;
  }
  return true;
}

void remove_folder(const std::string& folder) {
  const int cause = errno;
  std::error_code ignored;
  fs::remove_all(folder, ignored);
  errno = cause;
}

std::string unpack_below(const std::string& parent) {
  struct statvfs system;
  if (statvfs(parent.c_str(), &system)) return {};
  errno = EACCES;
  std::string folder = parent + "/capdr-XXXXXX";
  if ((system.f_flag & ST_NOEXEC) || !mkdtemp(folder.data())) return {};
  if (unpack(folder)) return folder;
  remove_folder(folder);
  return {};
}

std::string unpack_somewhere() {
  const char* const wanted = std::getenv("TMPDIR");
  int first_cause = 0;
  for (const char* parent : {wanted && *wanted ? wanted : "/tmp", "/tmp", "/dev/shm"}) {
    if (std::string folder = unpack_below(parent); !folder.empty()) return folder;
    if (!first_cause) first_cause = errno;
  }
  errno = first_cause;
  return {};
}

[[noreturn]] void become_program(const std::string& folder, char** arguments, pid_t launcher) {
  // SIGKILL cannot be passed on.
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != launcher) _exit(EXIT_FAILURE);
  const std::string loader = folder + "/ld-linux-x86-64.so.2", program = folder + "/capdr.bin";
  std::vector<const char*> command{loader.c_str(), "--library-path", "$ORIGIN", program.c_str()};
  while (*arguments && *++arguments) command.push_back(*arguments);
  command.push_back(nullptr);
  setenv("LOCPATH", folder.c_str(), true);
  execv(command[0], const_cast<char**>(command.data()));
  std::perror("capdr: cannot run the unpacked program");
  _exit(EXIT_FAILURE);
}

int wait_and_forward(pid_t child, const sigset_t& signals) {
  for (int status;;) {
    const int number = sigwaitinfo(&signals, nullptr);
    if (number > 0 && number != SIGCHLD) kill(child, number);
    if (waitpid(child, &status, WNOHANG) == child) return status;
  }
}

}  // namespace

int main(int, char** arguments) {
  signal(SIGCHLD, SIG_DFL);  // If it is ignored, the program's exit status is lost.
  signal(SIGXFSZ, SIG_IGN);
  sigset_t signals, inherited;
  sigemptyset(&signals);
  sigaddset(&signals, SIGCHLD);
  for (int number : kForwarded) sigaddset(&signals, number);
  sigprocmask(SIG_BLOCK, &signals, &inherited);

  const std::string folder = unpack_somewhere();
  if (folder.empty()) {
    std::perror("capdr: cannot unpack itself into $TMPDIR, /tmp or /dev/shm");
    return EXIT_FAILURE;
  }
  const pid_t launcher = getpid(), child = fork();
  if (!child) {
    sigprocmask(SIG_SETMASK, &inherited, nullptr);
    become_program(folder, arguments, launcher);
  }
  if (child < 0) std::perror("capdr: cannot start");
  const int status = child < 0 ? W_EXITCODE(EXIT_FAILURE, 0) : wait_and_forward(child, signals);
  remove_folder(folder);
  if (WIFEXITED(status)) return WEXITSTATUS(status);
  sigprocmask(SIG_SETMASK, &inherited, nullptr);
  raise(WTERMSIG(status));
  return 128 + WTERMSIG(status);
}
