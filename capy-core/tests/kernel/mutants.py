#!/usr/bin/env python3
"""Runs the mutants that `cargo mutants` lists, from one build instead of one build each.

In a copy of the crate, the body of each function becomes a `match` on the environment variable
MUTANT, with one arm for each of its mutants. An arm that does not compile is an unviable mutant.

Usage, from the root: mutants.py [--iterate] [options of `cargo mutants --list`]
With --iterate, it skips the mutants that earlier runs caught or could not compile.
"""

import collections, json, os, pathlib, re, resource, shutil, signal, subprocess, sys

COPY = pathlib.Path("target/mutants")
RESULTS = COPY / "results.json"
TESTS = ["kernel", "rules"]
CPU_SECONDS, MEMORY_BYTES = 3, 3 << 30
SWITCH = """
fn mutant() -> usize {
    static MUTANT: std::sync::OnceLock<usize> = std::sync::OnceLock::new();
    *MUTANT.get_or_init(|| std::env::var("MUTANT").unwrap().parse().unwrap())
}
"""


def output(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, **options).stdout


def listed(options):
    """Each mutant gets a number, and a key that survives edits elsewhere in its file."""
    mutants = json.loads(output("cargo", "mutants", "-p", "capy-core", "--list", "--json", *options))
    seen = collections.Counter()
    for number, mutant in enumerate(mutants, 1):
        # cargo-mutants cannot see that these aliases are `Result`s, so it never lets a judgment simply hold.
        if re.fullmatch(r"-> (Judgment(<.*>)?|Comparison)", mutant["function"]["return_type"]):
            holding = re.sub(r"^Judgment::from\(", "Ok(", mutant["replacement"])
            holding = "Ok(())" if holding == "Default::default()" else holding
            mutant["name"] += f", as {holding}" if holding != mutant["replacement"] else ""
            mutant["replacement"] = holding
        name = re.sub(r":\d+:\d+", "", mutant["name"], count=1)
        seen[name] += 1
        mutant.update(number=number, key=f"{name} #{seen[name]}")
    return mutants


def weave(source, mutants):
    """The source with its mutants, and the mutant that each line belongs to."""
    starts = [0] + [match.end() for match in re.finditer("\n", source)]
    offsets = lambda span: [starts[span[end]["line"] - 1] + span[end]["column"] - 1 for end in ("start", "end")]
    functions = collections.defaultdict(list)
    for mutant in mutants:
        functions[tuple(offsets(mutant["function"]["span"]))].append(mutant)
    pieces, done = [], 0
    for (start, end), group in sorted(functions.items()):
        start = source.index("{\n", start)
        # The arms of a `match` need one type.
        wrap = "Vec::from_iter(%s).into_iter()" if "impl" in group[0]["function"]["return_type"] else "%s"
        pieces.append((source[done:start] + "{ match crate::mutant() {", None))
        for mutant in group:
            first, last = offsets(mutant["span"])
            body = source[start:first] + mutant["replacement"] + source[last:end]
            pieces.append((f"{mutant['number']} => return {wrap % body},", mutant))
        pieces.append((f"_ => {wrap % source[start:end]} }} }}", None))
        done = end
    pieces.append((source[done:], None))
    owners = [owner for text, owner in pieces for _ in text.split("\n")]
    return "\n".join(text for text, _ in pieces), owners


def build(mutants, results):
    """Gives the test binaries, once every arm that does not compile is gone."""
    while True:
        owners = {}
        for file in {mutant["file"] for mutant in mutants}:
            viable = [mutant for mutant in mutants if mutant["file"] == file and mutant["key"] not in results]
            text, owners[file] = weave(pathlib.Path(file).read_text(), viable)
            (COPY / file).write_text(text)
        command = ["cargo", "test", "-qp", "capy-core", "--no-run", "--message-format=json"]
        command += [f"--test={test}" for test in TESTS]
        environment = {**os.environ, "RUSTFLAGS": "--cap-lints=allow", "CARGO_PROFILE_DEV_DEBUG": "0"}
        events = [json.loads(line) for line in output(*command, cwd=COPY, env=environment).splitlines()]
        if events[-1]["success"]:
            binaries = {event["target"]["name"]: event.get("executable") for event in events if "target" in event}
            return [binaries[test] for test in TESTS]
        errors = [event["message"] for event in events if "message" in event]
        spans = [span for error in errors for span in error["spans"] if span["is_primary"]]
        culprits = [owners[span["file_name"]][span["line_start"] - 1] for span in spans if span["file_name"] in owners]
        if not any(culprits):
            sys.exit("".join(error["rendered"] for error in errors))
        results.update((mutant["key"], "unviable") for mutant in culprits if mutant)


def limit():
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def trials(kernel, rules):
    """Commands with their environments. Each program of `rules` is one, so that a mutant can stop early."""
    # The stack is sized for the real frames, and woven ones are larger.
    found = [([kernel, "--skip=subtyping_loop"], {"INSTA_UPDATE": "no", "INSTA_WORKSPACE_ROOT": COPY.resolve()})]
    for program in sorted((COPY / "capy-core/tests/rules/programs").glob("*.capy")):
        found.append(([rules], {"CAPY_RULE_PROGRAM": program.name}))
    return found


def verdict(trials, number):
    for at, (command, environment) in enumerate(trials):
        environment = {**environment, "MUTANT": str(number), "RUST_TEST_THREADS": "1"}
        status = subprocess.run(command, env=environment, capture_output=True, preexec_fn=limit).returncode
        if status != 0:
            # What caught this mutant is likely to catch its neighbour.
            trials.insert(0, trials.pop(at))
            return "timeout" if status == -signal.SIGKILL else "caught"
    return "missed"


def main(options):
    earlier = json.loads(RESULTS.read_text()) if "--iterate" in options and RESULTS.exists() else {}
    results = {key: result for key, result in earlier.items() if result != "missed"}
    mutants = listed([option for option in options if option != "--iterate"])
    shutil.rmtree(COPY / "capy-core", ignore_errors=True)
    for file in output("git", "ls-files", "--cached", "--others", "--exclude-standard").splitlines():
        (COPY / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(file, COPY / file)
    with open(COPY / "capy-core/src/lib.rs", "a") as library:
        library.write(SWITCH)
    tests = trials(*build(mutants, results))
    RESULTS.write_text(json.dumps(results, indent=0))
    if verdict(tests, 0) != "missed":
        sys.exit("the tests fail without a mutant")
    for mutant in mutants:
        if mutant["key"] not in results:
            results[mutant["key"]] = verdict(tests, mutant["number"])
            RESULTS.write_text(json.dumps(results, indent=0))
            if results[mutant["key"]] != "caught":
                print(results[mutant["key"]], mutant["name"], flush=True)
    print(dict(collections.Counter(results[mutant["key"]] for mutant in mutants)))


main(sys.argv[1:])
