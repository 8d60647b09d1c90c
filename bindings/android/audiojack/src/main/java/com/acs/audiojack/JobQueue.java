package com.acs.audiojack;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;

/** What the app has asked for, in its order. One thread does the jobs, one at a time. */
final class JobQueue {
    /** ACS's library was seen to take 2000. */
    static final int MOST_JOBS = 4096;

    /** A job either runs or is dropped, exactly once. */
    abstract static class Job {
        abstract void run();

        abstract void drop();
    }

    /** Picks jobs out of the queue. */
    interface Filter {
        boolean matches(Job job);
    }

    private final Deque<Job> jobs = new ArrayDeque<>();
    private final Thread worker = new Thread(this::work, "acrkit audiojack requests");
    private boolean closed;

    /** Runs the queue's last act on its thread, once it is closed. */
    private final Runnable afterClose;

    JobQueue(Runnable afterClose) {
        this.afterClose = afterClose;
    }

    void start() {
        worker.start();
    }

    /** Returns false, and leaves the job alone, if the queue is closed or full. */
    synchronized boolean add(Job job) {
        if (closed || jobs.size() >= MOST_JOBS) {
            return false;
        }
        jobs.add(job);
        notifyAll();
        return true;
    }

    synchronized boolean isClosed() {
        return closed;
    }

    synchronized boolean holds(Filter filter) {
        for (Job job : jobs) {
            if (filter.matches(job)) {
                return true;
            }
        }
        return false;
    }

    synchronized void dropAll(Filter filter) {
        for (Iterator<Job> each = jobs.iterator(); each.hasNext();) {
            Job job = each.next();
            if (filter.matches(job)) {
                each.remove();
                job.drop();
            }
        }
    }

    /** Drops jobs from the front, up to the first that does not match. */
    synchronized void dropWhile(Filter filter) {
        while (!jobs.isEmpty() && filter.matches(jobs.peek())) {
            jobs.remove().drop();
        }
    }

    /** Drops the jobs that wait, and interrupts the one that runs. */
    synchronized void close() {
        closed = true;
        dropWhile(job -> true);
        worker.interrupt();
    }

    private void work() {
        for (Job job = next(); job != null; job = next()) {
            job.run();
        }
        afterClose.run();
    }

    private synchronized Job next() {
        Thread.interrupted(); // it was meant for the job before
        while (jobs.isEmpty() && !closed) {
            try {
                wait();
            } catch (InterruptedException closing) {
                continue;
            }
        }
        return jobs.poll();
    }
}
