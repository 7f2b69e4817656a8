"""The quality manager's documents."""

import io
import zipfile

import docx


def words_of(piece):
    body = docx.Document(io.BytesIO(piece.download())).element.body
    return "".join(body.xpath("//w:t/text()"))


def test_a_labs_own_samples_are_graded(site):
    def graded(result):
        text = f"Анилиновая точка;Плотность;Итог\n58,5;791,8;{result}\n"
        fields = {"own": "1", "answer": "Итог", "density_at": "20", "format": "docx"}
        file = {"answers": (io.BytesIO(text.encode()), "a.csv")}
        return site.get("/quality").press("Grade the same file again", fields | file)

    assert "43.352" in graded("43,352").text
    right = graded("43,312")
    assert ("a.csv" in words_of(right), "43.352" in right.text) == (True, False)


def test_two_editions_are_compared_in_a_document(site):
    text = words_of(site.get("/quality").press("Compare", {"format": "docx"}))
    assert all(each in text for each in ("34240", "4529"))


def test_the_kit_is_one_download(site):
    packed = zipfile.ZipFile(io.BytesIO(site.get("/quality").press("Download the kit").download()))
    assert sorted(packed.namelist()) == ["netheat.xlsx", "postgresql.sql", "sqlite.sql"]
