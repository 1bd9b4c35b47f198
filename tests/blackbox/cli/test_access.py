"""No one can read an output who could not read its input, or the file that it replaces."""

import itertools
import os
import random
import shutil
import stat
import subprocess

import pytest

ALICE, BOB, CAROL = 5001, 5002, 5003
STAFF, PAYROLL, GUESTS = 6001, 6002, 6003
GROUPS = [STAFF, PAYROLL, GUESTS]
EVERYONE = [(user, groups) for user in (BOB, CAROL) for count in range(len(GROUPS) + 1)
            for groups in itertools.combinations(GROUPS, count)]
NO_GROUP = 6000


@pytest.fixture
def setfacl(tmp_path):
    if not shutil.which("setfacl") or subprocess.run(
            ["setfacl", "-m", "u:0:rwx", tmp_path]).returncode != 0:
        pytest.skip("setfacl is not installed, or the file system has no ACLs")
    subprocess.run(["setfacl", "-b", tmp_path], check=True)
    return lambda *arguments: subprocess.run(["setfacl", *arguments], check=True)


def acl_of(path):
    return subprocess.run(["getfacl", "-cnpE", path], capture_output=True, check=True).stdout


def make_file(path, mode, owner=ALICE, group=PAYROLL, content=b"secret"):
    path.write_bytes(content)
    os.chown(path, owner, group)
    path.chmod(mode)
    return path


def attributes_of(path):
    status = path.stat()
    return stat.S_IMODE(status.st_mode), status.st_uid, status.st_gid


def readers_of(path):
    """Those of EVERYONE whom the kernel lets read the file."""
    folder = os.open(path.parent, os.O_PATH)
    own_groups, own_group = os.getgroups(), os.getegid()
    readers = set()
    for user, groups in EVERYONE:
        os.setgroups(groups)
        os.setegid(NO_GROUP)
        os.seteuid(user)
        try:
            os.close(os.open(path.name, os.O_RDONLY, dir_fd=folder))
            readers.add((user, groups))
        except PermissionError:
            pass
        finally:
            os.seteuid(0)
            os.setegid(own_group)
            os.setgroups(own_groups)
    os.close(folder)
    return readers


@pytest.mark.parametrize("format_name", ["native", "gzip"])
def test_the_group_is_kept_both_ways(huff, as_user, tmp_path, format_name):
    alice = as_user(ALICE, [STAFF, PAYROLL])
    make_file(tmp_path / "s", 0o640)
    huff("encode", "-i", "s", "-o", "packed", "--format", format_name, **alice)
    huff("decode", "-i", "packed", "-o", "back", umask=0o022, **alice)
    for name in ("packed", "back"):
        assert attributes_of(tmp_path / name) == (0o640, ALICE, PAYROLL)


@pytest.mark.parametrize("mode, left", [(0o640, 0o600), (0o664, 0o644), (0o604, 0o600)])
def test_a_group_that_cannot_be_kept_loses_its_bits(huff, as_user, tmp_path, mode, left):
    make_file(tmp_path / "s", mode)
    huff("encode", "-i", "s", "-o", "packed", **as_user(ALICE, [STAFF]))
    assert attributes_of(tmp_path / "packed") == (left, ALICE, STAFF)


def test_a_replaced_file_keeps_its_group_for_a_user_who_does_not_own_it(huff, as_user, tmp_path):
    old = make_file(tmp_path / "old", 0o660, BOB)
    huff("encode", "-o", "old", **as_user(ALICE, [STAFF, PAYROLL]))
    assert attributes_of(old) == (0o660, ALICE, PAYROLL)


@pytest.mark.parametrize("input_mode, expected", [
    (0o644, (0o640, BOB, STAFF)), (0o600, (0o600, 0, PAYROLL))])
def test_a_replaced_file_keeps_its_owner_only_if_they_may_read_the_input(
        huff, as_user, tmp_path, input_mode, expected):
    make_file(tmp_path / "s", input_mode)
    old = make_file(tmp_path / "old", 0o640, BOB, STAFF)
    huff("encode", "-i", "s", "-o", "old")
    assert attributes_of(old) == expected


def test_under_root_a_derived_name_gets_the_owner(huff, as_user, tmp_path):
    make_file(tmp_path / "s", 0o640)
    huff("--rm", "s")
    huff("-d", "s.huff")
    for name in ("s.huff", "s"):
        assert attributes_of(tmp_path / name) == (0o640, ALICE, PAYROLL)


def test_an_acl_is_passed_on_and_its_mask_is_not_recorded_as_a_mode(huff, setfacl, tmp_path):
    huff.add_files({"s": b"secret"})
    setfacl("--set", f"u::rw,u:{BOB}:r,g::-,o::-", tmp_path / "s")
    huff("encode", "-i", "s", "-o", "packed")
    huff("decode", "-i", "packed", "-o", "back")
    assert acl_of(tmp_path / "s") == acl_of(tmp_path / "packed") == acl_of(tmp_path / "back")
    huff("decode", "-o", "piped", data=huff.files()["packed"])
    assert attributes_of(tmp_path / "piped")[0] == 0o600


def test_a_replaced_file_keeps_its_acl(huff, setfacl, tmp_path):
    huff.add_files({"old": b""})
    setfacl("--set", f"u::rw,u:{BOB}:r,g::-,o::-", tmp_path / "old")
    before = acl_of(tmp_path / "old")
    huff("encode", "-o", "old")
    assert acl_of(tmp_path / "old") == before


@pytest.mark.parametrize("default", ["u::rwx,g::-,o::-", f"u::rwx,g::r,g:{STAFF}:rwx,o::-"])
def test_a_default_acl_takes_the_place_of_the_umask(huff, setfacl, tmp_path, default):
    setfacl("-d", "--set", default, tmp_path)
    huff("encode", "-o", "out", umask=0o022)
    (tmp_path / "ordinary").touch()
    assert acl_of(tmp_path / "out") == acl_of(tmp_path / "ordinary")


def test_a_default_acl_adds_no_reader_to_a_recorded_mode(huff, as_user, setfacl, tmp_path):
    make_file(tmp_path / "s", 0o640)
    setfacl("-d", "-m", f"u:{BOB}:r", tmp_path)
    huff("decode", "-o", "out", data=huff("encode", "-i", "s"))
    assert readers_of(tmp_path / "out") == set()


def test_a_joined_output_is_as_private_as_each_input(huff, as_user, tmp_path):
    make_file(tmp_path / "public", 0o644)
    make_file(tmp_path / "private", 0o600)
    huff("-o", "both", "public", "private")
    assert readers_of(tmp_path / "both") == set()


def random_acl(chance):
    names = [f"u:{BOB}", f"u:{CAROL}", *(f"g:{group}" for group in GROUPS)]
    names = chance.sample(names, chance.choice([0, 0, 1, 2]))
    entries = ["g:", "o:", *names, *(["m:"] if names else [])]
    return ",".join(["u::rw", *(f"{name}:{chance.choice(['-', 'r', 'rw'])}" for name in entries)])


@pytest.mark.parametrize("seed", range(8))
def test_no_mix_of_groups_and_acls_adds_a_reader(huff, as_user, setfacl, tmp_path, seed):
    chance = random.Random(seed)
    make_file(tmp_path / "sample", chance.choice([0o644, 0o640, 0o604, 0o666]))
    packed = [huff("encode", "-i", "sample", "--format", name) for name in ("native", "gzip")]
    for number in range(30):
        folder = tmp_path / str(number)
        folder.mkdir()
        os.chown(folder, 0, chance.choice(GROUPS))
        folder.chmod(chance.choice([0o777, 0o2777]))
        arguments, output = chance.choice([
            (["encode", "-i", "s.gz", "-o", "out"], "out"), (["-f", "s.gz"], "s.gz.huff"),
            (["decode", "-i", "s.gz", "-o", "out"], "out"), (["-df", "s.gz"], "s"),
            (["stats", "-i", "s.gz", "-o", "out"], "out")])
        allowed = set(EVERYONE)
        for name in chance.choice([["s.gz"], ["s.gz", output]]):
            make_file(folder / name, 0o600, ALICE, chance.choice(GROUPS), chance.choice(packed))
            setfacl("--set", random_acl(chance), folder / name)
            allowed &= readers_of(folder / name)
        if chance.random() < 0.5:
            setfacl("-d", "--set", random_acl(chance), folder)
        huff.folder = folder
        huff(*arguments, umask=0, **as_user(ALICE, chance.sample(GROUPS, chance.randint(1, 3))))
        assert readers_of(folder / output) <= allowed, (number, acl_of(folder / output))


def test_postorder_records_no_more_for_a_pipe_than_the_umask_allows(huff, tmp_path):
    huff("-d", "-o", "out", data=huff("--format", "postorder", data=b"secret", umask=0o077))
    assert (tmp_path / "out").stat().st_mode & 0o777 == 0o600
