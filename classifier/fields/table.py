"""Lists the fields that a sample can have. `Field` explains the arguments."""

from classifier.fields.field import Field
from classifier.text import Text

_ABOUT_THE_SAMPLE = (
    Field(
        "id", Text("sample no.", "試料番号"), sign="any",
        reserved="試料番号|試料No|試料ID|サンプル番号|サンプルNo|サンプルID|sample|sample id|sample no|"
        "sample number|sample ref|試料番号深さ|試料番号深度|試料No深さ|試料No深度",
        reserved_weak="No|番号|試料|試料名|サンプル|サンプル名|sample name|specimen",
        words="試料ナンバー|資料番号|資料No|試料記号",
        weak="lab no|lab id|lab number|試料名称|試料の名称",
    ),
    Field(
        "borehole", Text("borehole", "地点名"), sign="any",
        reserved="地点名|孔名|孔番|孔番号|ボーリング|ボーリング名|ボーリング番号|ボーリングNo|Bor No|"
        "ボーリング孔|ボーリング孔名|調査地点|地点|地点番号|borehole id|borehole no|borehole name|boring|"
        "hole|hole id|bh|loca id",
        reserved_weak="location|site|位置|採取場所",
        words="孔No|調査孔|調査孔名|調査地点名|ボーリング地点|ボーリング孔番号|調査孔番号|Bor|drill hole",
        weak="test pit|exploration|採取地点|採取位置|調査位置|採取箇所",
    ),
    # Every sample has a depth, whether or not its rules measure one.
    Field(
        "depth", Text("depth", "深さ"), unit="m", places=2, sign="any", plausible=(0, 3000),
        reserved="上端深度|深さ|深度|採取深度|採取深さ|試料深度|試料採取深度|深度上端|深さ上端|上端深さ|上端|"
        "採取深度上端|depth from|depth top|top|top depth|sample depth",
        words="深度自|深さ自|開始深度|上限深度|深度上限|from depth|start depth|upper depth|depth to top|"
        "depth interval|depth range|sampling depth|samp top",
    ),
    Field(
        "depth_to", Text("depth to", "下端深度"), unit="m", places=2, sign="any",
        reserved="下端深度|深度下端|深さ下端|下端深さ|下端|採取深度下端|depth bottom|bottom|bottom depth|base",
        words="深度至|深さ至|終了深度|下限深度|深度下限|to depth|end depth|lower depth|depth to bottom|samp base",
    ),
    Field("origin", reserved="起源|土の起源|成因"),
    Field(
        "layer", Text("layer", "地層"), sign="any",
        reserved="地層|土層|地層記号|土層記号|地層名|土層名|地層区分|土層区分|stratum",
    ),
    Field(
        "field_name", Text("field name", "現場土質名"), sign="any",
        words="現場土質|現場土質区分|観察土質名|柱状図土質名|工学的地質区分名現場土質名|field description",
    ),
    Field(
        "reported_symbol", Text("reported symbol", "分類記号"), sign="any",
        reserved="分類記号|地盤材料の分類記号|工学的分類|工学的分類記号|土質記号|group symbol|soil symbol",
        reserved_weak="記号|symbol",
        words="地盤材料記号",
        weak="classification|soil classification|class|soil class|分類|土質分類|土質分類記号",
    ),
    Field(
        "reported_name", Text("reported name", "分類名"), sign="any",
        reserved="分類名|地盤材料の分類名|地盤材料の分類|土の分類名|土の分類|group name|soil name",
        reserved_weak="土質名",
        words="地盤材料名",
        weak="土質名称|土質分類名",
    ),
    Field("project", Text("project", "調査件名"), words="件名|調査名|業務名|工事名|project name"),
    Field("date", Text("date of test", "試験年月日"), words="試験日|整理年月日|test date|date tested"),
    Field("tester", Text("tested by", "試験者"), words="試験担当者|整理担当者"),
)  # fmt: skip

_GRADING = (
    Field("stone", sizes=("75", None), reserved="石分|stones|cobbles", words="石|cobble"),
    Field("gravel", sizes=("2", "75"), reserved="礫分|れき分|レキ分|礫", words="れき|レキ|gravels"),
    Field("sand", sizes=("0.075", "2"), reserved="砂分|砂"),
    Field("fines", sizes=(None, "0.075"), reserved="細粒分|Fc|fine", words="細粒土分|シルト分以下|シルト以下"),
    Field("silt", sizes=("0.005", "0.075"), reserved="シルト分|シルト"),
    Field("clay", sizes=(None, "0.005"), reserved="粘土分|粘土"),
    Field("astm_gravel", sizes=("4.75", "75"), reserved="astm gravel"),
    Field("astm_sand", sizes=("0.075", "4.75"), reserved="astm sand"),
    Field(
        "coarse_gravel", Text("coarse gravel", "粗礫分"), unit="%", sign="not_negative", sizes=("19", "75"),
        words="粗礫|粗れき分|礫分粗|礫粗|gravel coarse|gravel crs",
    ),
    Field(
        "medium_gravel", Text("medium gravel", "中礫分"), unit="%", sign="not_negative", sizes=("4.75", "19"),
        words="中礫|中れき分|礫分中|礫中|med gravel|gravel medium|gravel med",
    ),
    Field(
        "fine_gravel", Text("fine gravel", "細礫分"), unit="%", sign="not_negative", sizes=("2", "4.75"),
        words="細礫|細れき分|礫分細|礫細|gravel fine",
    ),
    Field(
        "coarse_sand", Text("coarse sand", "粗砂分"), unit="%", sign="not_negative", sizes=("0.85", "2"),
        words="粗砂|砂分粗|砂粗|crs sand|sand coarse|sand crs",
    ),
    Field(
        "medium_sand", Text("medium sand", "中砂分"), unit="%", sign="not_negative", sizes=("0.25", "0.85"),
        words="中砂|砂分中|砂中|med sand|sand medium|sand med",
    ),
    Field(
        "fine_sand", Text("fine sand", "細砂分"), unit="%", sign="not_negative", sizes=("0.075", "0.25"),
        words="細砂|砂分細|砂細|sand fine",
    ),
    *(
        Field(
            f"d{p}", places=5, figures=3, plausible=(0.00001, 100),
            reserved=f"{p}%粒径|粒径{p}|{p}パーセント粒径{reserved}", words=f"{p}%径|{p}%通過粒径{words}",
        )
        for p, reserved, words in (
            (10, "|有効径", ""), (20, "", ""), (30, "", ""), (50, "|平均粒径", "|中央粒径"), (60, "", ""),
        )
    ),
    Field(
        "d_max",
        reserved="最大粒径|max size|maximum size|max grain size|maximum particle size",
        words="最大径|maximum grain size|max particle size|largest grain",
    ),
    Field(
        "uc", places=2,
        reserved="均等係数|uniformity|uniformity coefficient|coefficient of uniformity",
        words="coeff of uniformity",
    ),
    Field(
        "uc_prime", places=2,
        reserved="曲率係数|Uc'|U'c|Cz|curvature|curvature coefficient|coefficient of curvature",
        words="coeff of curvature|coefficient of gradation",
    ),
)  # fmt: skip

_LIMITS_AND_STATE = (
    Field("wl", reserved="液性限界|LL|liquid limit"),
    Field("wp", reserved="塑性限界|PL|plastic limit"),
    # The standard gives Ip no unit, but tables head it with %.
    Field("ip", unit="%", places=1, reserved="塑性指数|PI|plasticity index", words="plastic index"),
    Field(
        "w", plausible=(1, 3000),
        reserved="自然含水比|含水比|wn|water content|natural water content|moisture content|moisture",
        words="MC|NMC|WC|NWC",
    ),
    Field(
        "rho_t", places=3,
        reserved="湿潤密度|ρt|wet density|bulk density", words="moist density|total density",
    ),
    Field(
        "rho_s", places=3,
        reserved="土粒子密度|土粒子の密度|ρs|Gs|particle density|specific gravity",
        words="SG|真比重|土粒子の比重|土粒子比重|比重|土の粒子密度|density of soil particles",
    ),
    Field("rho_d", plausible=(0.02, 4), reserved="乾燥密度|ρd|dry density", words="dry unit weight"),
    Field("e", plausible=(0.05, 40), reserved="間隙比|間げき比|void ratio"),
    Field("sr", words="飽和度|saturation|degree of saturation"),
    Field("n_value", plausible=(0, 2000), reserved="N値|SPT N", words="N value|SPT N value"),
)  # fmt: skip

_MECHANICAL_RESULTS = (
    Field("compression_index", places=3, plausible=(0.001, 30), words="圧縮指数"),
    Field(
        "pc", places=1,
        words="圧密降伏応力|先行圧密応力|consolidation yield stress|preconsolidation pressure",
    ),
    Field(
        "qu", places=1,
        reserved="一軸圧縮強さ|一軸圧縮強度|unconfined compressive strength", words="unconfined strength|UCS",
    ),
    Field("failure_strain", Text("failure strain", "破壊ひずみ"), "εf", "%", words="εf"),
    Field("e50", Text("secant modulus", "変形係数"), "E50", "MN/m²", places=2),
    Field("c", Text("cohesion", "粘着力"), "c", "kN/m²", places=1, sign="not_negative", words="全応力c"),
    Field(
        "phi", Text("friction angle", "せん断抵抗角"), "φ", "°", places=1, sign="not_negative",
        words="内部摩擦角|全応力φ|φ",
    ),
    Field(
        "c_eff", Text("effective cohesion", "有効粘着力"), "c'", "kN/m²", places=1, sign="not_negative",
        words="有効応力c'|c'|粘着力c'",
    ),
    Field(
        "phi_eff", places=1, sign="not_negative",
        words="有効せん断抵抗角|有効応力φ'|φ'|せん断抵抗角φ'|内部摩擦角φ'|effective friction angle",
    ),
    Field("rho_d_max", places=3, plausible=(0.2, 4), words="最大乾燥密度|ρdmax|maximum dry density|MDD"),
    Field(
        "w_opt", Text("optimum water content", "最適含水比"), "wopt", "%",
        words="optimum moisture content|OMC",
    ),
    Field("k15", Text("permeability", "透水係数"), "k15", "m/s", figures=3),
)  # fmt: skip

SAMPLE_FIELDS = {
    field.name: field
    for field in (*_ABOUT_THE_SAMPLE, *_GRADING, *_LIMITS_AND_STATE, *_MECHANICAL_RESULTS)
}

# A long table gives a grading curve in these columns, one point a row.
SIZE = Field(
    "size", Text("size", "粒径"), unit="mm", sign="not_negative",
    reserved="粒径|ふるい|ふるい目|ふるいの呼び寸法|ふるい目の開き|呼び寸法|目開き|sieve|sieve size|"
    "particle size|grain size|diameter",
    words="篩目|ふるい寸法|ふるい径|opening|sieve opening|sieve designation|opening size",
)  # fmt: skip
PASSING = Field(
    "passing", Text("passing", "通過率"), unit="%",
    reserved="通過質量百分率|通過率|通過百分率|percent passing|percent finer|finer",
    words="加積通過率|通過重量百分率|通過質量率|ふるいを通るものの質量百分率|ふるいを通るもの質量百分率|"
    "各ふるいを通過するものの質量分率|ふるいを通過するものの質量分率|cumulative passing|pass",
)  # fmt: skip
RETAINED_SHARES = (
    Field(
        "cumulative_retained", Text("cumulative retained", "加積残留率"), unit="%",
        words="累積残留率|累加残留率|cum retained|cumulative percent retained|cum percent retained",
    ),
    Field(
        "percent_retained", Text("percent retained", "残留率"), unit="%",
        words="残留百分率|残留質量百分率|individual retained",
    ),
)  # fmt: skip
