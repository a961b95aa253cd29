"""Formulas and errors as Portuguese Excel shows them."""

import re

from xlpricing.language import language

LOCAL_ERRORS = {
    "#VALUE!": "#VALOR!",
    "#NUM!": "#NÚM!",
    "#N/A": "#N/D",
    "#NAME?": "#NOME?",
    "#NULL!": "#NULO!",
    "#SPILL!": "#DESPEJAR!",
}
# Those of a desk's sheets. Any other keeps its English name.
_FUNCTIONS = """
AND=E AVERAGE=MÉDIA AVERAGEIF=MÉDIASE AVERAGEIFS=MÉDIASES CHOOSE=ESCOLHER COLUMN=COL COLUMNS=COLS COUNT=CONT.NÚM
COUNTA=CONT.VALORES COUNTIF=CONT.SE COUNTIFS=CONT.SES DATE=DATA DATEDIF=DATADIF DATEVALUE=DATA.VALOR DAY=DIA DAYS=DIAS
DAYS360=DIAS360 DURATION=DURAÇÃO EDATE=DATAM EOMONTH=FIMMÊS ERROR.TYPE=TIPO.ERRO FIND=PROCURAR FV=VF HLOOKUP=PROCH IF=SE
IFERROR=SEERRO IFNA=SENÃODISP INDEX=ÍNDICE INDIRECT=INDIRETO IRR=TIR ISBLANK=ÉCÉL.VAZIA ISERROR=ÉERROS ISNA=É.NÃO.DISP
ISNUMBER=ÉNÚM LEFT=ESQUERDA LEN=NÚM.CARACT LOOKUP=PROC MATCH=CORRESP MAX=MÁXIMO MDURATION=MDURAÇÃO MID=EXT.TEXTO
MIN=MÍNIMO MONTH=MÊS NA=NÃO.DISP NETWORKDAYS=DIATRABALHOTOTAL NETWORKDAYS.INTL=DIATRABALHOTOTAL.INTL NOT=NÃO NOW=AGORA
NPV=VPL OFFSET=DESLOC OR=OU PMT=PGTO POWER=POTÊNCIA PRICE=PREÇO PRODUCT=MULT PV=VP RATE=TAXA RIGHT=DIREITA ROUND=ARRED
ROUNDDOWN=ARREDONDAR.PARA.BAIXO ROUNDUP=ARREDONDAR.PARA.CIMA ROW=LIN ROWS=LINS SEARCH=LOCALIZAR SQRT=RAIZ SUM=SOMA
SUMIF=SOMASE SUMIFS=SOMASES SUMPRODUCT=SOMARPRODUTO TEXT=TEXTO TODAY=HOJE TRIM=ARRUMAR TRUNC=TRUNCAR VALUE=VALOR
VLOOKUP=PROCV WEEKDAY=DIA.DA.SEMANA WORKDAY=DIATRABALHO WORKDAY.INTL=DIATRABALHO.INTL XIRR=XTIR XLOOKUP=PROCX XNPV=XVPL
YEAR=ANO YEARFRAC=FRAÇÃOANO YIELD=LUCRO IFS=SES
"""
_IN_FORMULAS = {",": ";", ".": ",", "TRUE": "VERDADEIRO", "FALSE": "FALSO"} | LOCAL_ERRORS
_IN_FORMULAS |= {f"{name}(": f"{local}(" for name, local in re.findall(r"(\S+)=(\S+)", _FUNCTIONS)}
_IN_ARRAYS = {".": ",", ",": "\\"}
_TEXT = r'"(?:[^"]|"")*"'
_ERROR = "|".join(map(re.escape, LOCAL_ERRORS))
_PIECE = re.compile(rf"{_TEXT}|'[^']*'|\{{[^}}]*\}}|\[[^\[\]]*\]|{_ERROR}|[^\W\d][\w.]*\(?|[,.]")


def local_errors(text: str) -> str:
    """For text on a screen. What a program may read, such as a CSV's reason, keeps Excel's English codes."""
    return text if language() == "en" else re.sub(_ERROR, lambda code: LOCAL_ERRORS[code[0]], text)


def local_formula(formula: str) -> str:
    """In Portuguese it has that language's functions, semicolons, decimal commas, and backslashes in arrays."""

    def local(piece: re.Match[str]) -> str:
        if piece[0].startswith("{"):
            return re.sub(rf"{_TEXT}|[.,]", lambda each: _IN_ARRAYS.get(each[0], each[0]), piece[0])
        name = piece[0].removeprefix("_xlfn.")
        return _IN_FORMULAS.get(name.upper(), name)

    return formula if language() == "en" else _PIECE.sub(local, formula)
