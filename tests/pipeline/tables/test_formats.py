import gc
import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pytest
import pyuff
from nptdms import ChannelObject, TdmsWriter

from durafem.pipeline.tables.records import read_loads, seconds_of
from durafem.pipeline.tables.table import open_table

FORCE = [1.5, -3.25, 6.0, -2.5, 4.75, 0.5]
KMH = [0, 18, 36, 54, 36, 18, 0]  # One a second: 45 m.


def rows(pattern, values=FORCE, first=0, comma=False):
    text = "".join(pattern.format(t=t, v=v, w=2 * v) + "\n" for t, v in enumerate(values, first))
    return text.replace(".", ",") if comma else text


def labview(x_columns, units, names, delimiter="\t", decimal="."):
    head = f"LabVIEW Measurement\t\nDecimal_Separator\t{decimal}\nX_Columns\t{x_columns}\n***End_of_Header***\n"
    segment = (
        ""
        f"\t\nChannels\t2\nSamples\t3\t3\nY_Unit_Label\t{units}\nDelta_X\t1{decimal}0\n***End_of_Header***\n{names}\tComment\n"
    )
    return head.replace("\t", delimiter), segment.replace("\t", delimiter)


NO_X = labview("No", "kN\tmm", "X_Value\tForce\tTravel", decimal=",")
MULTI = labview("Multi", "mm\t\tkN", "X_Value\tTravel\tX_Value\tForce", ",")
MTS = "\nDatenerfassung\t\tZeit:\t10,5\tSek.\t01.09.2024 13:25:39\nLaufzeit\tKraft\tWeg\ns\tkN\tmm\n"
MTS_OTHER = "\nSpitzenwerte\nZyklen\tKraft\nsegments\tkN\n1\t99\n"
INSTRON = 'Results Table 1\n,Label,Maximum Force,Modulus\n,,(kN),(MPa)\n"1","A","6.0","210000"\n"2","B","7","9"\n\n'
RIGS = {
    "LabVIEW segments with no time": (
        NO_X[0] + NO_X[1] + rows("\t{v}\t0", FORCE[:3], comma=True) + NO_X[1] + rows("\t{v}\t0", FORCE[3:], comma=True)
    ),
    "LabVIEW with a time for each channel": "".join(MULTI) + rows("{t}0,7,{t},{v}"),
    "MTS in German, among other tables": "MTS793|MPT|DEU|1|2|,|.|:|49|1|1|A\n\nBediener\nMasse\t5342\tg\n"
    + MTS_OTHER
    + MTS
    + rows("{t}\t{v}\t0", FORCE[:3], comma=True)
    + MTS_OTHER
    + MTS
    + rows("{t}\t{v}\t0", FORCE[3:], 3, True),
    "Instron Bluehill": INSTRON + "1,Time,Displacement,Force\n,(s),(mm),(kN)\n" + rows(',"{t}","{w}","{v}"'),
    "Instron WaveMatrix": '"Total Time (s)","Cycle Elapsed Time (s)","Total Cycles",'
    '"Position(8800 (0,1):Position) (mm)","Load(8800 (0,1):Load) (kN)"\n' + rows("{t},0.{t},1,{w},{v}"),
    "a header in each block": "Time,Force\ns,kN\n"
    + rows("{t},{v}", FORCE[:2])
    + "\nBlock 2\nTime,Force\ns,kN\n"
    + rows("{t},{v}", FORCE[2:], 2),
    "statistics below": "Time [s],Force [kN]\n"
    + rows("{t},{v}")
    + "\nMax,6.0\nStd. dev.,3.1\nStopped by operator at 10:22\n",
    "units, one unknown": "Time\tValve\tForce\tLevel\ns\tl/min\tkN\tdBA\n" + rows("{t}\t0\t{v}\t3"),
    "more rows below the units": "Logger 4,CR1000,x\nTime,Record,Force\ns,RN,kN\n,,Smp\n" + rows("{t},{t},{v}"),
    "a long preamble of numbers": "Width,10\nThickness,2\nGain,3\n" * 8 + "Time (s),Force (kN)\n" + rows("{t},{v}"),
    "a counter beside it": "Sample,Zeit [s],Achse [kN]\n" + rows("{t},{t},{v}"),
    "a line break in a header": '"Time\n[s]","Force\n[kN]"\n' + rows("{t},{v}"),
}


@pytest.mark.parametrize("form", RIGS)
def test_exports_of_rigs(write, form):
    table = open_table(write("rig.dat", RIGS[form]))
    record = read_loads(table, None)
    assert (record.values * table.factor(record.column, "force", None, "unit") / 1000).tolist() == FORCE
    assert seconds_of(table, record).tolist() == list(range(6))


def test_blocks_whose_units_differ_are_refused(told):
    assert told("loads", RIGS["a header in each block"].replace("kN", "N", 1)).refuses("line 7", "other units")


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("时间,载荷,位移", "gbk"),
        ("時間,荷重,変位", "cp932"),
        ("Čas,Síla,Prodloužení", "cp1250"),
        ("Durée,Längung,Größe", "cp1252"),
    ],
)
def test_headers_in_code_pages(write, header, encoding):
    assert open_table(write("rig.csv", f"{header}\n{rows('{t},{v},{w}')}".encode(encoding))).titles == header.split(",")


def stamped(stamps, pattern="{},{}"):
    return "".join(pattern.format(*pair) + "\n" for pair in zip(stamps, KMH, strict=True))


def over_midnight(before, after, form="{} {}"):
    return [form.format(before, f"23:59:5{s}") for s in (7, 8, 9)] + [
        form.format(after, f"00:00:0{s}") for s in range(4)
    ]


def gpx(point):
    points = "".join(point(second, kmh) for second, kmh in enumerate(KMH))
    start = '<?xml version="1.0"?>\n<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1" xmlns:x="urn:x">'
    return f"{start}<trk><trkseg>{points}</trkseg></trk></gpx>"


def gpx_point(second, north_m=0, more=""):
    return f'<trkpt lat="{50 + north_m / 111_319.5:.9f}" lon="8"><time>2024-05-06T10:00:0{second}Z</time>{more}</trkpt>'


TORQUE = "GPS Time, Device Time,Engine speed(rpm),Average trip speed(km/h),Speed (OBD)(km/h)\n"
LOGS = {
    "French dates": "Time,Speed (km/h)\n" + stamped(over_midnight("31-janv.-2024", "01-févr.-2024")),
    "Russian dates": "Time,Speed (km/h)\n" + stamped(over_midnight("31 мая 2024", "1 июня 2024")),
    "month first": "Time,Speed (km/h)\n" + stamped(over_midnight("05/06/2024", "05/07/2024")),
    "a column of dates": "Date,Time,Speed (km/h)\n" + stamped(over_midnight("05.06.2024", "06.06.2024", "{},{}")),
    "milliseconds since 1970": "Timestamp,Speed (km/h)\n" + rows("171500000{t}000,{v}", KMH),
    "an OBD app with two clocks": TORQUE
    + rows("Mon May 06 10:00:00 GMT+02:00 2024,06-Mai-2024 10:00:0{t}.250,900,20,{v}", KMH[:3])
    + TORQUE
    + rows("Mon May 06 10:00:05 GMT+02:00 2024,06-Mai-2024 10:00:0{t}.250,900,20,{v}", KMH[3:], 3),
    "the clock last": "Speed (km/h),Time\n" + rows("{v},06-May-2024 10:00:0{t}", KMH),
    "a lap's time first": "Lap time [s],Time [s],Speed [km/h] (GPS)\n" + rows("3,{t},{v}", KMH),
    "empty cells between readings": "Time (s),Speed (km/h),RPM\n" + rows("{t},{v},\n{t}.5,,900", KMH),
    "one reading a row": '"SECONDS";"PID";"VALUE";"UNITS";\n'
    + rows('"{t}";"Vehicle speed";"{v}";"km/h";\n"{t}.1";"Engine\nRPM";"900";"rpm";', KMH),
    "VBOX in mph, over midnight": "[header]\ntime\nvelocity mph\nvertical velocity m/s\n\n[column names]\ntime "
    "velocity vert-vel\n\n[data]\n"
    + "".join(
        f"{t}.00 {v / 1.609344:07.3f} +0.1\n" for t, v in zip(over_midnight("", "", "{}{}"), KMH, strict=True)
    ).replace(":", ""),
    "GPX with speeds": gpx(lambda t, v: gpx_point(t, more=f"<extensions><x:speed>{v / 3.6}</x:speed></extensions>")),
    "GPX with positions": gpx(lambda t, v: gpx_point(t, 7.5 * t)),
    "notes over several lines": "Note;Time [s];Speed [km/h]\n" + rows('"the ""5"" gate;\n\n3;4";{t};{v}', KMH),
}


@pytest.mark.parametrize("form", LOGS)
def test_logs_of_drives(told, form):
    found = told("drive", LOGS[form]).json
    assert (found["distance_km"], found["duration_s"]) == pytest.approx((0.045, 6), rel=1e-3)


def test_a_day_that_is_missing_from_a_log_is_a_gap(told):
    assert told("drive", "Time,Speed (km/h)\n" + stamped(over_midnight("6 May 2024", "8 May 2024"))).refuses(
        "line 5", "gap"
    )


@pytest.mark.parametrize(("pause", "status"), [(1.2, 0), (30, 2)])
def test_a_pause_of_a_second_is_no_gap(told, pause, status):
    times = np.arange(200) / 20 + pause * (np.arange(200) >= 100)
    log = "Time [s],Speed [km/h]\n" + "".join(f"{time:.2f},36\n" for time in times)
    drive, loads = told("drive", log), told("loads", log)
    assert (drive.status, loads.status) == (status, status)
    assert "line 102" in drive.err
    assert status or drive.json["distance_km"] == pytest.approx(times[-1] / 100)
    assert told("loads", log, "--time-column", "none").json["points"] == 200


def test_a_short_clock_time_is_minutes_unless_its_header_says_hours(told):
    log = "Time,Speed [km/h]\n" + rows("10:0{t},{v}", KMH)
    assert "hh:mm" in told("drive", log).json["warnings"][0]
    assert told("drive", log.replace("Time", "Time [hh:mm]")).json["duration_s"] == 360


def test_a_stand_in_for_no_reading_is_named(told):
    assert "line 4" in told("loads", "Force\n1\n2\n-9999\n3\n").json["warnings"][0]


def test_a_case_says_what_it_read(run, write):
    record = write("rig.csv", "Rig 4\nStress [ksi]\n10\n60\n20\n50\n")
    (read,) = run("leaf", irregular__record=str(record)).summary["read"]
    assert (read["columns"][0]["unit"], read["rows_used"], read["rows_passed_over"]) == ("ksi", 4, 1)


def test_tdms(told, tmp_path):
    with TdmsWriter(path := tmp_path / "rig.tdms") as file:
        for piece in (slice(3), slice(3, None)):
            about = {"unit_string": "km/h", "wf_increment": 0.5}
            file.write_segment(
                [
                    ChannelObject("Car", "Speed", np.array(KMH[piece], float), about),
                    ChannelObject("Rig", "Force", np.array(FORCE[piece])),
                ]
            )
    assert told("loads", path).json["largest_range"] == 9.25
    assert told("drive", path, "--column", "speed").json["distance_km"] == pytest.approx(0.0225)
    assert told("loads", path.read_bytes()[:40]).refuses("TDMS")


@pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("version", ["3.30", "4.10"])
def test_mdf_with_a_conversion_and_two_rates(told, tmp_path, version):
    asammdf = pytest.importorskip("asammdf")
    with asammdf.MDF(version=version) as file:
        raw = (4 * np.array(FORCE)).astype("i2")
        file.append([asammdf.Signal(raw, np.arange(6) / 100, name="Force", unit="kN", conversion={"a": 0.25, "b": 0})])
        file.append([asammdf.Signal(np.array(KMH, float), np.arange(7.0), name="VehicleSpeed", unit="km/h")])
        path = file.save(tmp_path / "car")
    assert told("loads", path).json["largest_range"] == 9.25
    assert told("drive", path).json["distance_km"] == pytest.approx(0.045)
    assert all(told("loads", path.read_bytes()[:size]).refuses("MDF") for size in (90, 200))
    gc.collect()  # A reader that was left half built would raise now.


@pytest.mark.parametrize("binary", [0, 1])
def test_uff_passes_over_a_spectrum(told, tmp_path, binary):
    common = {
        "type": 58,
        "binary": binary,
        "rsp_node": 1,
        "rsp_dir": 3,
        "ref_node": 0,
        "ref_dir": 0,
        "abscissa_spacing": 1,
    }
    common |= {"x": np.arange(6) / 100, "ordinate_axis_units_lab": "N", "orddenom_spec_data_type": 0}
    spectrum = {"func_type": 9, "abscissa_spec_data_type": 18, "id1": "Force PSD", "data": np.arange(6.0)}
    history = {"func_type": 1, "abscissa_spec_data_type": 17, "id1": "Hub", "data": np.array(FORCE)}
    pyuff.UFF(str(path := tmp_path / "rig.unv")).write_sets([common | spectrum, common | history], "add")
    found = told("loads", path).json
    assert (found["column"], found["largest_range"]) == ("Hub [N]", 9.25)
    assert "no time histories" in found["warnings"][0]


def rpc(samples, frames, **more):
    keys = {
        "FORMAT": "BINARY_IEEE_BIG_END",
        "NUM_HEADER_BLOCKS": 3,
        "NUM_PARAMS": 9 + len(more),
        "CHANNELS": 1,
        "DELTA_T": 0.01,
    }
    keys |= {"PTS_PER_FRAME": 8, "PTS_PER_GROUP": 16, "FRAMES": frames, "DATA_TYPE": "FLOATING_POINT"} | more
    header = b"".join(
        key.encode().ljust(32, b"\0") + str(value).encode().ljust(96, b"\0") for key, value in keys.items()
    )
    return header.ljust(1536, b"\0") + np.pad(samples, (0, -len(samples) % 16)).astype(">f4").tobytes()


SIGNAL = 100.0 + np.arange(16) % 5


@pytest.mark.parametrize(
    ("file", "points"),
    [
        (rpc(SIGNAL[:11], 2), 11),
        (rpc(SIGNAL[:15], 2), 15),
        (rpc(np.pad(SIGNAL, 4), 3, HALF_FRAMES=1), 16),
        (rpc(np.pad(SIGNAL, 4), 2, HALF_FRAMES=1), 16),
        (rpc(np.r_[SIGNAL[:13], 7, 7, 7], 2, SAMPLES=13), 13),
    ],
    ids=["zero fill", "one zero", "half frames", "half frames that are not counted", "a count of samples"],
)
def test_the_padding_of_an_rpc_file_is_no_load(told, file, points):
    found = told("loads", file).json
    assert (found["points"], found["min"], found["max"]) == (points, 100, 104)


def test_an_rpc_signal_may_end_at_zero(told):
    assert told("loads", rpc(np.tile([5.0, -4, 2, 0], 4), 2)).json["points"] == 16


@pytest.mark.parametrize(("form", "largest"), [("0.00%", 925), ('0.0"%"', 9.25), (r"0\%", 9.25)])
def test_a_cell_s_percent_format_counts_unless_it_is_mere_text(told, tmp_path, form, largest):
    book = openpyxl.Workbook()
    book.active.append(["Strain"])
    for row, value in enumerate(FORCE, 2):
        book.active.cell(row, 1, value).number_format = form
    book.save(tmp_path / "book.xlsx")
    assert told("loads", tmp_path / "book.xlsx").json["largest_range"] == largest


def zipped(name):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr(name, "1\n2\n")
    return data.getvalue()


FOREIGN = {
    "compressed": gzip.compress(b"1\n2\n"),
    "ZIP": zipped("a.csv"),
    ".ods": zipped("content.xml"),
    "MATLAB": b"MATLAB 5.0 MAT-file\n1\n2\n",
    "HDF5": b"\x89HDF\r\n\x1a\n",
    "JSON": '{"load": [\n1,\n2,\n3\n]}',
    "NMEA": "$GPRMC,100000,A,4807.038,N,01131.000,E,022.4\n" * 3,
    "Vector ASC": "date Mon May 6 10:00:00 2024\nbase hex timestamps absolute\n0.1 1 100 Rx d 1 20\n",
    "FAMOS": "|CF,2,1,1;|CK,1,3,1,1;\n1\n2\n",
    "TCX": '<?xml version="1.0"?>\n<TrainingCenterDatabase>\n1\n2\n',
}


@pytest.mark.parametrize("name", FOREIGN)
def test_a_format_that_is_not_read_is_refused_by_name(told, name):
    assert told("loads", FOREIGN[name]).refuses(name, "does not read")


@pytest.mark.parametrize(
    ("text", "cycles", "largest"),
    [
        (
            "Cycle,Force max [kN],Force min [kN],Travel max [mm],Travel min [mm]\n1,5,1,9,0\n2,6,2,9,0\n3,4,3,9,0\n",
            3,
            5,
        ),
        ("Valley,Peak,Count\n-10,50,3\n0,20,100\n", 103, 60),
    ],
)
def test_pairs_of_extremes(told, text, cycles, largest):
    found = told("loads", text, "--residue", "repeat").json
    assert (found["total_cycles"], found["largest_range"]) == (cycles, largest)


@pytest.mark.parametrize(
    ("text", "words"),
    [("Range,Mean,Count\n9,1,20\n5,2,300\n", "counted cycles"), ("Frequency [Hz],Force\n1,5\n2,3\n", "spectrum")],
)
def test_a_table_that_is_no_history_is_refused(told, text, words):
    assert told("loads", text).refuses(words)
