"""What people call each column, in English, French, Spanish and Portuguese, without accents or small words."""

from analysis.intake.words import phrases

# Headings that name a role. "age" is an age whose unit is not stated.
NAMES = {
    "id": phrases("id childid childno uid identifier identifiant identificador subject subjid patient patient_id"),
    "sex": phrases("sex gender sexe genre sexo genero childsex boy_girl male_female"),
    "age": phrases("age edad idade childage"),
    "age_months": phrases("agemons agemos agemo agemon agem agemonth agemonths agemth agemths agemois edadmeses cage"),
    "age_days": phrases("agedays ageday agejours edaddias caged"),
    "age_years": phrases("ageyears ageyear ageyrs ageyr agey"),
    "birth_date": phrases(
        """dob d_o_b birthdate birthdat birthday dateofbirth datebirth bdate born birth_date date_birth date_born ddn
        date_naissance date_naiss datenaiss datenais datenaissance naissance fecha_nacimiento fecha_nac fechanac
        fechanacimiento fnac f_nac f_nacimiento nacimiento data_nascimento data_nasc datanasc dt_nasc nascimento"""
    ),
    "visit_date": phrases(
        """dov dos doi dom doa survdate visitdate surveydate dateofvisit datevisit visit_date date_visit survey_date
        date_survey interview_date date_interview measurement_date date_measurement measure_date date_measure
        assessment_date date_assessment exam_date date_exam examination_date date_examination admission_date
        date_admission collection_date date_collection screening_date date_screening date_enquete date_visite
        date_mesure date_interview date_entretien date_collecte date_examen date_pesee fecha_visita fecha_encuesta
        fecha_medicion fecha_entrevista fecha_evaluacion fecha_ingreso fecha_control data_visita data_inquerito
        data_entrevista data_medicao data_avaliacao data_pesquisa data_coleta data_recolha data_admissao"""
    ),
    "weight": phrases("weight wt wgt wght weigth wieght bodyweight weightkg wtkg childweight poids pds peso masse"),
    "height": phrases(
        """height ht hgt hght heigth hieght length len lenght lenhei stature heightcm htcm childheight taille longueur
        hauteur talla estatura longitud altura comprimento"""
    ),
    "position": phrases(
        """position measure posture lying_standing standing_lying l_h h_l lorh mesure couche_debout debout_couche
        posicion medicion medida acostado_pie acostado_parado posicao medicao deitado_pe"""
    ),
    "oedema": phrases("oedema edema oedemas edemas oedeme oedemes edeme edemes odema oed"),
    "muac": phrases(
        """muac muacmm muaccm mac armc arm_circumference arm_circ pb perimetre_brachial tour_bras perimetro_braquial
        circunferencia_braquial circunferencia_brazo perimetro_brazo circunferencia_braco perimetro_braco cmb"""
    ),
    "head": phrases(
        """head headc headcirc hc ofc head_circumference head_circ pc perimetre_cranien tour_tete perimetro_cefalico
        circunferencia_cefalica perimetro_craneal"""
    ),
    "triceps": phrases("triceps tricep tri tsf triskin tricipital"),
    "subscapular": phrases("subscapular subscap sub ssf subskin sous_scapulaire subescapular"),
    "cluster": phrases(
        """cluster clust clusterid clusterno psu ea enumeration_area primary_sampling_unit grappe zd conglomerado upm
        upa"""
    ),
    "stratum": phrases("stratum strata strate strates estrato estratos"),
    "sampling_weight": phrases(
        """sw wtfactor sampling_weight sample_weight survey_weight design_weight sampling_wt sample_wt samp_wt sampwt
        sample_wgt svy_wt svywt survey_wt sampleweight samplingweight sampweight surveyweight pweight pw chweight
        hhweight hh_weight household_weight weight_factor weighting wt_factor expansion_factor ponderation
        poids_sondage poids_echantillonnage poids_echantillon pond ponderacion ponderador factor_expansion fexp
        peso_muestral peso_muestra peso_muestreo peso_amostral peso_amostra ponderacao fator_expansao"""
    ),
    "team": phrases("team teamid teamno equipe equipo equipa"),
    "centre": phrases("centre center centro tfc facility hospital hopital clinic site creni"),
    "outcome": phrases(
        """outcome died death dead deceased exit discharge diagnosis disease issue sortie deces decede devenir
        diagnostic resultado desenlace egreso fallecido muerte diagnostico desfecho obito saida"""
    ),
    "haz": phrases("haz laz zlen zhfa hfaz hfa lhfa zha height_age length_age taille_age talla_edad altura_idade taz"),
    "waz": phrases("waz zwei zwfa wfaz wfa zwa weight_age poids_age peso_edad peso_idade paz"),
    "whz": phrases(
        "whz wlz zwfl zwfh wfhz wflz wfh zwh weight_height weight_length poids_taille peso_talla peso_altura ptz"
    ),
}
# Headings that serve only where no column has a better one, best first.
LAST_RESORTS = {
    "id": ("n", "no", "num", "numero", "number", "serial", "index", "code", "codigo"),
    "visit_date": ("date", "fecha", "data", "today", "start", "starttime", "end"),
    "outcome": ("status", "result", "resultat", "statut", "estado", "case"),
}
BARE_AGES = phrases("months mois meses years ans anos")  # but "month" and "year" are the survey's, and "days" a stay
# What the day, the month and the year are of, where each has a column.
DATE_SUBJECTS = {
    "birth_date": phrases("birth born dob naissance nacimiento nascimento"),
    "visit_date": phrases("visit survey interview measurement dov visite enquete visita encuesta entrevista inquerito"),
}
# Words that name a role only as the whole heading: "head" is not "head of household".
ONLY_ALONE = phrases(
    """id subject patient head hc pc sub tri mac len measure mesure medida medicion medicao ea sw pw pond site issue
    exit born naissance nacimiento nascimento dos doi dom doa paz genre masse disease clinic hospital"""
)
FILLERS = phrases(
    """s of the in at on for or and is was what does has have child childs children kid infant ch c l d de du des la le
    en ou et quel est enfant enfants del el o y nino nina ninos menor a do da em e crianca no n nr num number numero
    id code codigo value body exact completed revolus cumplidos completos bilateral bilateraux bilaterales pitting mid
    upper skinfold pli cutane pliegue prega z score zscore who oms q"""
)
# Words that show a column to be about someone or something else.
OTHERS = phrases(
    """mother mothers mom mum maternal father caregiver caretaker carer respondent woman women plw adult hoh hhh
    household hh parent interviewer enumerator supervisor leader head mere pere femme chef menage repondant enqueteur
    madre padre mujer jefe hogar cuidador encuestador mae pai mulher chefe birth birthweight naissance nacer nacimiento
    nascer nascimento gestational gestation discharge exit sortie egreso saida target gain flag flags flagged group
    groups grp groupe grupo cat category categorie categoria class classe range band tranche faixa ratio percent pct
    percentile centile median mean sd z zscore score status colour color note notes comment comments reason result
    unit units unite unidad unidade diff difference check error ok stay sejour size total count interview sitting
    clothes name nom nombre nome type tipo"""
)
# Those of them that may stand in the heading of a role.
AT_HOME = {
    "birth_date": phrases("birth naissance nacimiento nascimento"),
    "visit_date": phrases("interview household hh"),
    "head": phrases("head"),
    "cluster": phrases("household hh menage hogar name nom nombre nome unit"),
    "stratum": phrases("household hh menage hogar name nom nombre nome"),
    "team": phrases("household hh menage hogar name nom nombre nome"),
    "centre": phrases("name nom nombre nome"),
    "sampling_weight": phrases("household hh menage hogar"),
    "oedema": phrases("status check"),
    "outcome": phrases("discharge exit sortie egreso saida status result reason category type tipo"),
    "position": phrases("type tipo"),
    **dict.fromkeys(("haz", "waz", "whz"), phrases("z zscore score sd")),
}
# "Height measured lying or standing" is a position, not a height.
POSITION_WORDS = phrases(
    "position posture lying standing couche debout posicion acostado posicao deitado method type methode tipo how"
)
