"""Runs joins and windows as Spark jobs: `answer_plans.py QUESTIONS.json ANSWERS.json`. Run by record.ts."""

import json
import sys
from pathlib import Path
from typing import NotRequired, TypedDict

from py4j.protocol import Py4JJavaError
from pyspark.sql import DataFrame
from pyspark.sql.functions import col, expr

from answer import Answer, Table, error_class, start_spark


class Join(TypedDict):
    on: list[str]
    type: str


class Case(TypedDict):
    join: NotRequired[Join]
    window: NotRequired[str]
    filter: NotRequired[str]


def answer(left: DataFrame, right: DataFrame, case: Case) -> Answer:
    try:
        frame = left.join(right, case["join"]["on"], case["join"]["type"]) if "join" in case else left
        if "window" in case:
            frame = frame.withColumn("w", expr(case["window"])).select("n", "k", "w")
        if "filter" in case:
            frame = frame.filter(case["filter"])
        # Both sides may bring a column of one name, so the cells are picked by position.
        names = [f"c{position}" for position in range(len(frame.columns))]
        rows = frame.toDF(*names).select([col(name).cast("string") for name in names]).collect()
    except Py4JJavaError as error:
        return {"error": error_class(error)}
    texts = (json.dumps(list(row), ensure_ascii=False, separators=(",", ":")) for row in rows)
    return {"columns": [f"{name} {kind}" for name, kind in frame.dtypes], "rows": sorted(texts)}


def main(source: Path, target: Path) -> None:
    questions = json.loads(source.read_text(encoding="utf-8"))
    spark = start_spark()
    try:
        spark.conf.set("spark.sql.session.timeZone", "UTC")
        spark.conf.set("spark.sql.shuffle.partitions", 1)
        tables = (Table(spark, questions["tables"][side]).frame for side in ("left", "right"))
        left, right = (DataFrame(table, spark).drop("_row") for table in tables)
        answers = [answer(left, right, case) for case in questions["cases"]]
        target.write_text(json.dumps({"spark": spark.version, "answers": answers}))
    finally:
        spark.stop()


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
