"""Puts one of our virtual tags where nfcpy expects a contactless frontend."""

import contextlib
import ctypes
import pathlib

import nfc.clf
import nfc.tag.tt2
import nfc.tag.tt3
import nfc.tag.tt4

ROOT = pathlib.Path(__file__).resolve().parents[3]
CORE = ctypes.CDLL(str(ROOT / "build/libacrkit.so"))
SIM = ctypes.CDLL(str(ROOT / "build/libacrkit-sim.so"))
DONE = b"\x90\x00"


def require(status):
    if status:
        raise RuntimeError(f"acrkit status {status}")


class Frontend:
    """Turns a tag's own commands into the reader's APDUs."""

    max_send_data_size = max_recv_data_size = 256

    def __init__(self, spec):
        self.sim, self.reader, self.card = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_void_p()
        require(SIM.acr_sim_open(spec.encode(), ctypes.byref(self.sim), None))
        require(SIM.acr_sim_connect(self.sim, None, ctypes.byref(self.reader)))
        require(CORE.acr_contactless_open(self.reader, None, ctypes.byref(self.card)))
        self.sense(None)
        self.uid = self.transmit(b"\xff\xca\x00\x00\x00")[:-2]

    def close(self):
        CORE.acr_card_close(self.card)
        CORE.acr_reader_close(self.reader)
        SIM.acr_sim_close(self.sim)

    def sense(self, target):
        require(CORE.acr_card_power_on(self.card))
        return target

    def transmit(self, apdu):
        size = ctypes.c_size_t
        response, length = ctypes.create_string_buffer(300), size()
        command = bytes(apdu), size(len(apdu))
        require(CORE.acr_card_transmit_raw(self.card, *command, response, size(300), ctypes.byref(length)))
        return bytearray(response.raw[: length.value])


class Type2(Frontend):
    def exchange(self, command, timeout):
        if command[0] == 0x30:
            answer = self.transmit([0xFF, 0xB0, 0, command[1], 16])
            return answer[:-2] or bytearray([0x00])
        if command[0] == 0xA2:
            answer = self.transmit([0xFF, 0xD6, 0, command[1], 4, *command[2:]])
            return bytearray([0x0A if answer == DONE else 0x00])
        raise nfc.clf.TimeoutError

    def activate(self):
        target = nfc.clf.RemoteTarget("106A", sens_res=b"\x44\x00", sel_res=b"\x00", sdd_res=self.uid)
        return nfc.tag.tt2.Type2Tag(self, target)


class Type3(Frontend):
    def exchange(self, command, timeout):
        answer = self.transmit([0xFF, 0, 0, 0, len(command), *command])
        if answer[-2:] != DONE:
            raise nfc.clf.TimeoutError
        return answer[:-2]

    def activate(self):
        polled = self.exchange(bytes([6, 0x00, 0xFF, 0xFF, 0, 0]), None)
        return nfc.tag.tt3.Type3Tag(self, nfc.clf.RemoteTarget("212F", sensf_res=polled[1:]))


class Type4(Frontend):
    """The reader runs ISO 14443-4 itself, so this answers RATS and unwraps the blocks."""

    def exchange(self, block, timeout):
        if block[0] == 0xE0:
            return self.transmit(b"\xff\xca\x01\x00\x00")[:-2]
        return bytearray(block[:1]) + self.transmit(block[1:])

    def activate(self):
        target = nfc.clf.RemoteTarget("106A", sens_res=b"\x44\x03", sel_res=b"\x20", sdd_res=self.uid)
        return nfc.tag.tt4.Type4ATag(self, target)


@contextlib.contextmanager
def tag_on(spec, frontend_type):
    with contextlib.closing(frontend_type(spec)) as frontend:
        yield frontend.activate()
