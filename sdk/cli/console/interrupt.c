#include "sdk/cli/console/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "sdk/base/bytes.h"

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};

/* Signals belong to the process, so this state is global. */
static atomic_bool interrupted;
static atomic_bool overdue;
static int alarm_pipe[2] = {-1, -1};
static pthread_t main_thread;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static acr_cli_handles watched;

bool acr_cli_interrupted(void)
{
    return interrupted;
}

static void on_stop_signal(int number)
{
    int saved = errno;
    bool unheard = !atomic_exchange(&interrupted, true) && write(alarm_pipe[1], "", 1) != 1;
    if (unheard || overdue) {
        signal(number, SIG_DFL);
        raise(number);
    }
    errno = saved;
}

static void on_nudge(int number)
{
    (void)number;
}

/* A card's cancel is not safe in a handler, and ends only the call in progress: so a thread repeats it. The nudge ends
 * a read or write that the main thread began just after the signal, or that another thread's handler left running. */
static void *stop_calls(void *unused)
{
    enum { PERIOD_US = 50000, PERIODS_OF_GRACE = 20 };
    char byte;
    while (read(alarm_pipe[0], &byte, 1) != 1)
        if (errno != EINTR)
            return unused;
    for (unsigned period = 0;; period++) {
        pthread_mutex_lock(&lock);
        acr_reader_shutdown(watched.reader);
        acr_sound_file_cancel(watched.recording);
        if (watched.card)
            acr_card_cancel(watched.card);
        pthread_mutex_unlock(&lock);
        usleep(PERIOD_US);
        pthread_kill(main_thread, SIGURG);
        if (period == PERIODS_OF_GRACE)
            overdue = true;
    }
}

void acr_cli_stop_on_interrupt(const acr_cli_handles *handles)
{
    pthread_mutex_lock(&lock);
    watched = handles ? *handles : (acr_cli_handles){0};
    pthread_mutex_unlock(&lock);
}

void acr_cli_catch_signals(void)
{
    /* A closed pipe and a file size limit are to be errors of the write. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    main_thread = pthread_self();
    pthread_t thread;
    if (pipe(alarm_pipe) != 0 || pthread_create(&thread, NULL, stop_calls, NULL) != 0)
        return;
    pthread_detach(thread);
    for (size_t i = 0; i < ACR_COUNT(alarm_pipe); i++)
        fcntl(alarm_pipe[i], F_SETFD, FD_CLOEXEC);

    /* Without SA_RESTART, so that a wait for input ends. */
    sigaction(SIGURG, &(struct sigaction){.sa_handler = on_nudge}, NULL);
    for (size_t i = 0; i < ACR_COUNT(stop_signals); i++) {
        struct sigaction old;
        sigaction(stop_signals[i], &(struct sigaction){.sa_handler = on_stop_signal}, &old);
        if (stop_signals[i] == SIGHUP && old.sa_handler == SIG_IGN) /* nohup */
            sigaction(SIGHUP, &old, NULL);
    }
}
