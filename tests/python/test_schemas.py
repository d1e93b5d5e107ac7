"""The published schemas accept what Tiernet reads and writes, and no field that it would refuse."""

import copy
import json

import jsonschema
import pytest

import tiernet
from support import CHECKOUT, KINDS, SAMPLES


def validator(name):
    schema = json.loads((CHECKOUT / "schemas" / f"{name}.schema.json").read_bytes())
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def load(folder, kind):
    return json.loads((SAMPLES / folder / f"{kind}.json").read_bytes())


def with_one_fault(value):
    """Copies in which one field is misspelt, or has a value of another type."""
    for key in value if isinstance(value, dict) else range(len(value[:1])):
        if key == "comment":
            continue
        changes = list(with_one_fault(value[key])) if isinstance(value[key], dict | list) else [{"a": 1}]
        for change in changes:
            changed = copy.copy(value)
            changed[key] = change
            yield changed
        if isinstance(key, str):
            yield {name + "x" * (name == key): item for name, item in value.items()}


@pytest.mark.parametrize("kind", KINDS)
def test_what_tiernet_writes_is_valid(kind):
    problem = tiernet.Problem(load("problem-json", kind))
    validator("problem").validate(problem.to_dict())
    validator("design").validate(tiernet.solve(problem).to_dict())
    validator("design").validate(tiernet.solve(problem, time_limit=0).to_dict())


def test_the_samples_are_valid():
    for folder, name in ("problem-json", "problem"), ("design", "design"):
        for path in (SAMPLES / folder).glob("*.json"):
            validator(name).validate(json.loads(path.read_bytes()))


def test_the_shared_cases_are_valid_if_tiernet_reads_them():
    paths = sorted((CHECKOUT.parent / "shared/cases/small").glob("*/*.json"))
    if not paths:
        pytest.skip("there is no ../shared")
    problems = validator("problem")
    for path in paths:
        try:
            tiernet.read(path)
        except tiernet.InputError:
            assert not problems.is_valid(json.loads(path.read_bytes())), path
        else:
            problems.validate(json.loads(path.read_bytes()))


@pytest.mark.parametrize("kind", KINDS)
def test_a_fault_is_one_for_both(kind):
    problems, designs = validator("problem"), validator("design")
    for faulty in with_one_fault(load("problem-json", kind)):
        assert not problems.is_valid(faulty), faulty
        with pytest.raises(tiernet.InputError):
            tiernet.Problem(faulty)
    for faulty in with_one_fault(load("design", kind)):
        assert not designs.is_valid(faulty), faulty
