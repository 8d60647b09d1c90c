"""nfcpy and ndeflib judge the acrkit program, both ways."""

import json
import pathlib
import subprocess
import tempfile
import unittest

import ndef
from virtual_tag import ROOT, Type2, Type3, Type4, tag_on

SHARED = ROOT.parent / "shared"
VCARD = b"BEGIN:VCARD\r\nVERSION:3.0\r\nFN:Jane Doe\r\nEND:VCARD\r\n"
# A byte follows the last record inside it. ndeflib refuses the whole poster; we warn, and show the records before that.
POSTER_WITH_STRAY_BYTE = "D1020C5370910101550051030061637400"
BLANK = ["ultralight", "ultralightc", "ultralight-ev1-48", "ultralight-ev1-128"]
TAGS = {
    **dict.fromkeys([*BLANK, "ntag213", "ntag215", "ntag216"], Type2),
    "ndef-type3": Type3,
    "ndef-type4": Type4,
    "ndef-type4-v1": Type4,
}


def encode(records):
    return b"".join(ndef.message_encoder(records))


def decode_untyped(message):
    return list(ndef.message_decoder(message, known_types={}))


def meaning_by_ndeflib(record):
    """The keys that we should print for a record, but for its payload. ndeflib may find the payload malformed."""
    if record.type in ("urn:nfc:wkt:T", "urn:nfc:wkt:U"):
        try:
            (typed,) = ndef.message_decoder(encode([record]))
        except ndef.DecodeError:
            return {}
        return {"uri": typed.iri} if isinstance(typed, ndef.UriRecord) else {"text": typed.text}
    name = record.type.removeprefix("urn:nfc:wkt:").removeprefix("urn:nfc:ext:")
    return {"type": "" if name in ("unknown", "unchanged") else name, "payload": bytes(record.data).hex().upper()}


class Judge(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.spec = None

    def present(self, kind, memory=None):
        state = self.folder / kind
        self.spec = f"acr35,card={kind},state={state}"
        if memory:
            state.write_text(f"acrkit-state 1\ncard:{kind} {memory}\nend\n")

    def ours(self, *options, status=0):
        command = [ROOT / "build/acrkit", "--reader", f"sim:{self.spec}", "--json", "card", "ndef", *options]
        done = subprocess.run(command, capture_output=True, check=False)
        self.assertEqual(done.returncode, status, done.stderr)
        return [json.loads(line) for line in done.stdout.splitlines()]

    def values(self, key):
        return [line[key] for line in self.ours() if key in line]

    def test_each_tag_both_ways_up_to_the_same_capacity(self):
        for kind, frontend in TAGS.items():
            with self.subTest(kind):
                self.present(kind)
                self.ours(*(["--format", "--irreversible"] if kind in BLANK else []))
                with tag_on(self.spec, frontend) as tag:
                    room = tag.ndef.capacity
                for length in sorted({7, min(room, 254), min(room, 255), room}):
                    self.exchange(frontend, length)
                self.ours("--message", self.message_of(room + 1, 0).hex(), status=1)

    @staticmethod
    def message_of(length, seed):
        return b"\xc5\x00" + (length - 6).to_bytes(4, "big") + bytes((i + seed) % 251 for i in range(length - 6))

    def exchange(self, frontend, length):
        from_us, from_them = self.message_of(length, 1), self.message_of(length, 2)
        self.ours("--message", from_us.hex())
        with tag_on(self.spec, frontend) as tag:
            self.assertEqual(tag.ndef.octets, from_us)
            tag.ndef.octets = from_them
        self.assertEqual(self.ours("--raw"), [{"message": from_them.hex().upper()}])

    def test_each_record_both_ways(self):
        (self.folder / "jane.vcf").write_bytes(VCARD)
        options = [
            "--text",
            "Grüße 😀",
            "--uri",
            "https://www.example.com/a",
            "--poster",
            "tel:+1",
            "--title",
            "Ruf an",
        ]
        options += ["--vcard", self.folder / "jane.vcf", "--android-app", "com.example.app", "--language", "de"]
        records = [
            ndef.TextRecord("Grüße 😀", "de"),
            ndef.UriRecord("https://www.example.com/a"),
            ndef.SmartposterRecord("tel:+1", {"de": "Ruf an"}),
            ndef.Record("text/vcard", "", VCARD),
            ndef.Record("urn:nfc:ext:android.com:pkg", "", b"com.example.app"),
        ]
        more = [ndef.TextRecord("Ünï", "fr", "UTF-16"), ndef.SmartposterRecord("sms:2", "Text", "save")]
        for kind in ["ntag215", "ndef-type3", "ndef-type4", "ndef-type4-v1"]:
            with self.subTest(kind):
                self.present(kind)
                self.ours(*options)
                with tag_on(self.spec, TAGS[kind]) as tag:
                    self.assertEqual(tag.ndef.octets, encode(records))
                    tag.ndef.records = records + more
                self.assertEqual(self.values("text"), ["Grüße 😀", "Ruf an", "Ünï", "Text"])
                self.assertEqual(self.values("uri"), ["https://www.example.com/a", "tel:+1", "sms:2"])
                self.assertEqual(self.values("content"), [VCARD.decode()])
                self.assertEqual(self.values("android_app"), ["com.example.app"])
                self.assertEqual(self.values("action"), ["save"])

    @unittest.skipUnless(SHARED.is_dir(), "there is no ../shared")
    def test_the_messages_of_ndeflibs_own_tests(self):
        messages = (SHARED / "public/ndeflib-messages.hex").read_text().split()
        self.assertEqual(len(messages), 51)
        self.present("ndef-type4")
        for message in messages:
            with self.subTest(message):
                self.ours("--message", message)
                expected = self.expected_lines(bytes.fromhex(message))
                if message == POSTER_WITH_STRAY_BYTE:
                    expected.pop()
                lines = self.ours()
                for line, keys in zip(lines, expected, strict=True):
                    self.assertEqual({key: line.get(key) for key in keys}, keys)

    @staticmethod
    def expected_lines(message):
        expected = []
        for record in decode_untyped(message):
            if record.type == "unchanged":  # ndeflib leaves chunks apart
                expected[-1]["payload"] += bytes(record.data).hex().upper()
                continue
            expected.append(meaning_by_ndeflib(record) | ({"id": record.name} if record.name else {}))
            if record.type == "urn:nfc:wkt:Sp":
                expected += [meaning_by_ndeflib(inner) | {"in_poster": True} for inner in decode_untyped(record.data)]
        return expected

    @unittest.skipUnless(SHARED.is_dir(), "there is no ../shared")
    def test_the_dumps_of_real_tags(self):
        pages = json.loads((SHARED / "public/md-ulndef.json").read_text())["mifareUltralight"]["pages"]
        self.present("ultralight-ev1-48", "".join(page["data"] for page in pages))
        self.assertEqual(self.values("text"), ["Metrodroid"])

        sectors = json.loads((SHARED / "public/md-mfcndef.json").read_text())["mifareClassic"]["sectors"]
        memory = "".join("".join(s["blocks"][:3]) + s["keyA"] + s["blocks"][3][12:] for s in sectors)
        self.present("classic1k", memory)
        self.assertEqual(self.values("uri"), ["https://www.metrodroid.org"])

        pages = json.loads((SHARED / "public/pm3-ntag216-empty.json").read_text())["blocks"]
        self.present("ntag216", "".join(pages[str(page)] for page in range(231)))
        self.assertEqual(self.ours("--raw"), [{"message": ""}])


if __name__ == "__main__":
    unittest.main()
