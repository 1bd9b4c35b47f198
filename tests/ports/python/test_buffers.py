"""huff.encode and huff.decode."""

import array
import ctypes
import gzip
import io
import pickle
import sys
import threading
import tracemalloc

import numpy
import pytest

from agreement import MIB, Agreement, Refused, bomb, false_claim, huff_encode, log_lines

GRID = numpy.arange(60_000, dtype="<i4").reshape(200, 300)


class TestPython(Agreement):
    @pytest.fixture(autouse=True)
    def use(self, huff):
        self.huff = huff

    def loaded(self, dictionary):
        return None if dictionary is None else self.huff.Dictionary(dictionary)

    def encode(self, data, level, dictionary=None):
        return self.huff.encode(data, level=level, dictionary=self.loaded(dictionary))

    def decode(self, packed, dictionary=None):
        try:
            return self.huff.decode(packed, dictionary=self.loaded(dictionary))
        except self.huff.Error as error:
            raise Refused(error.code) from error


def test_every_call_has_the_same_default_level(huff):
    data = log_lines(100_000)
    file = io.BytesIO()
    with huff.open(file, "wb") as writer:
        writer.write(data)
    assert huff.encode(data) == file.getvalue() == huff.Codec().encode(data)
    assert huff.encode(data) == huff.encode(data, level=3)


def test_level_1_goes_with_a_classic_format_and_with_compresslevel(huff):
    data = log_lines(100_000)
    assert huff.encode(data, format="counts", level=1) == huff.encode(data, format="counts")
    file = io.BytesIO()
    with huff.open(file, "wb", compresslevel=9, level=1) as writer:
        writer.write(data)
    assert file.getvalue() == huff.encode(data, level=9)


@pytest.mark.parametrize("format", ["native", "gzip", "postorder", "preorder", "counts"])
def test_has_every_format(huff, format):
    data = log_lines(3 * MIB)
    packed = huff.encode(data, format=format, threads=2)
    assert packed == huff_encode(data, "--format", format)
    assert huff.decode(packed, format=format, threads=0) == data


def test_takes_an_element_and_reads_others_gzip(huff):
    assert huff.encode(GRID, element=2) == huff_encode(GRID.tobytes(), "--element", "2")
    assert huff.decode(gzip.compress(GRID.tobytes())) == GRID.tobytes()


@pytest.mark.parametrize("buffer", [
    array.array("d", range(999)), memoryview(b"one two oatmeal")[::-2], GRID, GRID.T, GRID[::3, 5:],
    GRID[:0], numpy.broadcast_to(GRID[0], (9, 300)), numpy.float64(1.5), GRID.astype("M8[s]").T,
    numpy.ones(9, [("Oz", "c16"), ("Z", "U3")]),
], ids=lambda buffer: type(buffer).__name__)
def test_takes_any_buffer_in_c_order(huff, buffer):
    assert huff.encode(buffer) == huff.encode(buffer.tobytes())


@pytest.mark.parametrize("data", [
    "text", 7, None, numpy.array([object()]), numpy.zeros(2, "i4,O"), numpy.zeros(2, "M8[s],O"),
    numpy.zeros(2, [("outer", [("inner", "O", 3)])]), memoryview(numpy.zeros(2, "i4,O")),
    numpy.zeros(2, "i4,O")[0], (ctypes.c_char_p * 2)(), (ctypes.c_wchar_p * 2)(),
    (ctypes.py_object * 2)()], ids=type)
def test_refuses_what_is_not_bytes(huff, data):
    with pytest.raises(TypeError):
        huff.encode(data)


def test_does_not_copy_its_input(huff):
    values = numpy.zeros(8 * MIB, dtype=numpy.uint8)
    tracemalloc.start()
    huff.encode(values)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1.5 * values.size  # The room for the output.


@pytest.mark.parametrize("options", [
    {"level": 10}, {"level": -1}, {"level": 1 << 70}, {"level": 2.5}, {"format": "zstd"},
    {"format": "counts", "level": 3}, {"format": "gzip", "element": 2}, {"element": 65},
    {"element": 3, "level": 0}, {"threads": -1}], ids=str)
def test_names_a_bad_option(huff, options):
    with pytest.raises(huff.Error, match="|".join(options)) as caught:
        huff.encode(b"data", **options)
    assert caught.value.code == "bad_parameter"


def test_an_error_can_go_to_another_process(huff):
    with pytest.raises(huff.Error) as caught:
        huff.decode(huff.encode(b"data")[:-1])
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.code, str(copy)) == (huff.Error, "truncated", str(caught.value))


@pytest.mark.parametrize("format", ["native", "gzip"])
def test_max_size_is_exact(huff, format):
    packed = huff.encode(log_lines(100_000), format=format)
    assert huff.decode(packed, max_size=100_000) == log_lines(100_000)
    with pytest.raises(huff.Error) as caught:
        huff.decode(packed, max_size=99_999)
    assert caught.value.code == "too_large"


def test_grows_past_the_size_that_it_believes(huff):
    assert huff.decode(huff.encode(bytes(40 * MIB) + b"end")) == bytes(40 * MIB) + b"end"


@pytest.mark.parametrize("packed, max_size, outcome", [
    (false_claim, None, "corrupt"), (bomb, 8 * MIB, "too_large"), (bomb, None, "MemoryError")])
def test_memory_follows_what_really_decodes(python, tmp_path, packed, max_size, outcome):
    (tmp_path / "packed").write_bytes(packed())
    assert python(f"""if True:
        import huff, resource
        packed = open("packed", "rb").read()
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + (32 << 20),) * 2)
        try:
            huff.decode(packed, max_size={max_size})
        except (huff.Error, MemoryError) as error:
            print(getattr(error, "code", "MemoryError"))""") == outcome + "\n"


@pytest.mark.parametrize("direction", ["encode", "decode"])
def test_releases_the_gil_and_pins_the_buffer(huff, direction):
    data = log_lines(3 * MIB)
    buffer = bytearray(data if direction == "encode" else huff.encode(data))
    was_pinned = threading.Event()

    def work():
        for _ in range(10_000):
            if not was_pinned.is_set():
                getattr(huff, direction)(buffer)

    # From now on a thread keeps the GIL until it gives it up, so this one can only run in a call.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    worker = threading.Thread(target=work)
    try:
        worker.start()
        with pytest.raises(BufferError):
            buffer.clear()
    finally:
        was_pinned.set()
        worker.join()
        sys.setswitchinterval(interval)


@pytest.mark.parametrize("call", [
    "huff.encode(data)", "huff.decode(zipped)", "huff.decode(b'no magic')",
    "huff.open(io.BytesIO(), 'wb').write(data)", "huff.Dictionary(data)"])
def test_the_program_may_end_while_daemon_threads_work(python, call):
    assert python(f"""if True:
        import huff, io, threading, time
        data = bytes(range(256)) * 4000
        zipped = huff.encode(data, format="gzip")
        def work():
            while True:
                try:
                    {call}
                except huff.Error:
                    pass
        class SlowEnd:
            def __del__(self, sleep=time.sleep):
                sleep(0.05)
        time.slow_end = SlowEnd()
        for _ in range(3):
            threading.Thread(target=work, daemon=True).start()
        time.sleep(0.02)
        print("done")""") == "done\n"
