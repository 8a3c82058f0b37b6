// Everything that the page says, in English and Korean. {0} and {1} are filled in.

const WORDING = {
  title: ["bokhap playground", "bokhap 체험 페이지"],
  tagline: ["One concept, however Korean writes it.", "붙여 쓰든 띄어 쓰든 풀어 쓰든, 같은 색인어로."],
  profile: ["Profile", "프로필"],
  examples: ["Try", "예시"],

  analysis: ["Analysis", "분석"],
  textLabel: ["A Korean sentence", "한국어 문장"],
  typeText: ["Type a sentence to see its terms.", "문장을 입력하면 색인어가 나타납니다."],
  components: ["Components", "구성어"],
  compounds: ["Compounds", "복합명사"],
  bigrams: ["Bigrams", "바이그램"],
  termCounts: [
    "Components: {0}. Compounds: {1}. Bigrams: {2}. Rejected candidates: {3}.",
    "구성어 {0}개, 복합명사 {1}개, 바이그램 {2}개, 탈락한 후보 {3}개.",
  ],
  candidates: ["What the rules proposed", "규칙이 제안한 후보"],
  candidate: ["Compound", "복합명사"],
  verdict: ["Verdict", "판정"],
  kept: ["Kept", "채택"],
  rejected: ["Rejected", "탈락"],
  score: ["Score", "점수"],
  rule: ["Rule", "규칙"],
  precision: ["Rule precision", "규칙 정확도"],
  mutualInformation: ["Mutual information", "상호정보량"],
  reason: ["Why", "이유"],

  search: ["Search", "검색"],
  queryLabel: ["A query: words, or AND, OR, NOT and parentheses", "질의: 낱말, 또는 AND, OR, NOT과 괄호"],
  pLabel: ["Strictness of p-norm, p =", "p-norm의 엄격함, p ="],
  typeQuery: ["Type a query to compare the rankings.", "질의를 입력하면 두 순위를 견주어 볼 수 있습니다."],
  noHits: ["No document matches.", "맞는 문서가 없습니다."],
  hitCounts: ["The best {0} under BM25 and {1} under p-norm.", "BM25 상위 {0}건, p-norm 상위 {1}건."],
  demoCollection: [
    "The demo collection has {0} model-written documents; bokhap serve --docs PATH searches yours.",
    "모델이 쓴 예시 문서 {0}건에서 찾습니다. 내 문서는 bokhap serve --docs PATH로 검색합니다.",
  ],
  ownCollection: ["Documents searched: {0}.", "문서 {0}건에서 찾습니다."],
  rankInOther: ["#{1} in {0}", "{0} {1}위"],
  notInOther: ["not listed by {0}", "{0} 목록에 없음"],

  tokenNeeded: ["This sidecar needs its token (BOKHAP_TOKEN)", "이 사이드카에는 토큰(BOKHAP_TOKEN)이 필요합니다"],
  tokenUse: ["Use token", "토큰 사용"],
  tokenWrong: ["The token is missing or wrong.", "토큰이 없거나 맞지 않습니다."],
  unreachable: [
    "The sidecar does not answer. Is bokhap serve still running?",
    "사이드카가 응답하지 않습니다. bokhap serve가 실행 중인지 확인하세요.",
  ],
  refused: ["The sidecar refused this: {0}", "사이드카가 요청을 처리하지 못했습니다: {0}"],
};

// The Analyzer gives its reasons in English. These replacements, in order, make Korean of them.
const KOREAN_REASONS = [
  ["a manual rule always holds", "수동 규칙은 언제나 채택"],
  ["a word that was cut is also kept whole", "나뉜 낱말은 통째로도 채택"],
  ["this profile filters nothing", "이 프로필은 후보를 거르지 않음"],
  ["the training corpus never saw it", "학습 말뭉치에 나온 적 없음"],
  [/ reaches (\S+)$/, " $1 이상"],
  [/ is below (\S+)$/, " $1 미만"],
  [/(rule )?precision/, "규칙 정확도"],
  [/^MI\b/, "상호정보량"],
  ["training frequency", "학습 말뭉치 빈도"],
  ["collection frequency", "문서 집합 빈도"],
  ["head frequency", "중심어 빈도"],
  ["modifier frequency", "수식어 빈도"],
];

const LANGUAGES = ["en", "ko"];
const isKorean = () => document.documentElement.lang === "ko";

export const say = (key, ...values) => WORDING[key][+isKorean()].replace(/\{(\d)\}/g, (_, index) => values[index]);

export const sayReason = (reason) =>
  isKorean() ? KOREAN_REASONS.reduce((text, [english, korean]) => text.replace(english, korean), reason) : reason;

export function preferredLanguage() {
  const wishes = [new URLSearchParams(location.search).get("lang") ?? "", ...navigator.languages];
  return wishes.map((wish) => wish.split("-")[0]).find((wish) => LANGUAGES.includes(wish)) ?? LANGUAGES[0];
}

// The choice goes into the address, so that it outlives a reload and travels with a link.
export function chooseLanguage(language) {
  document.documentElement.lang = language;
  document.title = say("title");
  history.replaceState(null, "", `?lang=${language}`);
  for (const labelled of document.querySelectorAll("[data-say]")) labelled.textContent = say(labelled.dataset.say);
}
