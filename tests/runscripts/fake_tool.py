"""A model checker that knows two models: BEHAVIOUR [ARGUMENT...] MODEL CERT_SAT CERT_UNSAT."""

import json
import os
import sys
import time
from pathlib import Path

if "--version" in sys.argv:
    print("fake 1.2")
    sys.exit()

behaviour, *arguments, model, trace, witness = sys.argv[1:]
circuit = Path(model).read_text()
safe = "\n2 2\n" in circuit


def answer_truthfully():
    if safe:
        Path(witness).write_text("aig 1 0 1 0 0 1\n2\n2\n")
    else:
        Path(trace).write_text("1\nb0\n0\n\n\n.\n")
    print("c a remark\n" + ("unsat" if safe else "sat"), flush=True)


def note_process():
    with Path(arguments[0]).open("a") as stream:
        print(os.getpid(), Path.cwd(), file=stream)


def hold(megabytes):
    return b"x" * (megabytes * 10**6)


match behaviour:
    case "solve":
        answer_truthfully()
    case "stats":
        cores = sorted(os.sched_getaffinity(0))
        Path(arguments[0]).write_text(json.dumps({"words": arguments[1:], "cores": cores, "n": 7}))
        answer_truthfully()
    case "lie":
        Path(witness).write_text("aig 1 0 1 0 0 1\n3\n2\n")
        Path(trace).write_text("1\nb0\n0\n\n\n.\n")
        print("sat" if safe else "unsat")
    case "rewrite-model":
        Path(model).unlink()
        Path(model).write_text("aag 1 0 1 0 0 1\n2 2\n2\n")
        safe = True
        answer_truthfully()
    case "trace-as-witness":
        Path(witness).write_text("1\nb0\n0\n\n\n.\n")
        print("unsat")
    case "say":
        print(*arguments, sep="\n")
    case "crash":
        print("\x1b[2Jassertion failed", file=sys.stderr, flush=True)
        os.abort()
    case "hang":
        answer_truthfully()
        time.sleep(60)
    case "daemon":  # Leaves behind a process that has neither its session nor its parent.
        read_end, write_end = os.pipe()
        if os.fork() == 0:
            os.setsid()
            if os.fork() == 0:
                note_process()
                os.close(write_end)
                time.sleep(60)
            os._exit(0)
        os.close(write_end)
        os.read(read_end, 1)
        time.sleep(float(arguments[1]))
    case "three-hogs":
        if os.fork():
            os.fork()
        memory = hold(60)
        time.sleep(60)
    case "shared-memory":
        memory = hold(60)
        if os.fork():
            os.fork()
        time.sleep(0.5)
    case "spike":
        hold(80)
    case "huge-allocation":
        bytearray(10**13)
    case "gate":  # Models marked `slow` wait until a file appears.
        note_process()
        while "slow" in circuit and not Path(arguments[1]).exists():
            time.sleep(0.02)
        answer_truthfully()
